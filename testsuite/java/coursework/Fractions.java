/** An immutable fraction in lowest terms. */
public class Fractions {
    private final int num, den;

    /**
     * @param n the numerator
     * @param d the denominator, not zero
     */
    public Fractions(int n, int d) {
        if (d == 0) throw new ArithmeticException("zero denominator");
        int g = gcd(Math.abs(n), Math.abs(d));
        this.num = (d < 0 ? -n : n) / g;
        this.den = Math.abs(d) / g;
    }

    private static int gcd(int a, int b) {
        return b == 0 ? a : gcd(b, a % b);
    }

    public Fractions add(Fractions that) {
        return new Fractions(num * that.den + that.num * den, den * that.den);
    }

    public Fractions negate() { return new Fractions(-num, den); }

    public Fractions subtract(Fractions that) { return add(that.negate()); }

    public int compareTo(Fractions that) { return num * that.den - that.num * den; }

    public double toDouble() { return (double) num / (double) den; }

    public String toString() { return den == 1 ? String.valueOf(num) : num + "/" + den; }
}

class Main {
    static String result() {
        return new Fractions(1, 2).subtract(new Fractions(2, -6)).toString();
    }
}

interface Comparable<T> {
    int compareTo(T other);
}

interface Printable {
    String print();
}

class Money implements Comparable<Money>, Printable {
    private final int cents;

    Money(int cents) { this.cents = cents; }

    public int compareTo(Money other) { return cents - other.cents; }

    public String print() { return "$" + cents / 100 + "." + cents % 100; }
}

class Interval<T extends Comparable<T>> {
    T low, high;

    Interval(T a, T b) {
        this.low = Util.min(a, b);
        this.high = Util.max(a, b);
    }

    boolean contains(T value) { return low.compareTo(value) <= 0 && value.compareTo(high) <= 0; }
}

class Util {
    static <T extends Comparable<T>> T max(T a, T b) { return a.compareTo(b) >= 0 ? a : b; }

    static <T extends Comparable<T>> T min(T a, T b) { return a.compareTo(b) < 0 ? a : b; }

    static <T extends Comparable<T> & Printable> String best(T a, T b) { return max(a, b).print(); }
}

class Main {
    static String result() {
        return Util.best(new Money(150), new Money(1275))
            + new Interval<>(new Money(9), new Money(1)).contains(new Money(5));
    }
}

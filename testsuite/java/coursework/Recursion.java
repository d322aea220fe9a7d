class Recursion {
    static int factorial(int n) {
        if (n <= 1) {
            return 1;
        }
        return n * factorial(n-1);
    }

    static int fib(int n) {
        return n < 2 ? n : fib(n - 1) + fib(n - 2);
    }

    static int gcd(int a, int b) {
        if (b == 0) return a;
        return gcd(b, a % b);
    }

    static double power(double base, int exp) {
        if (exp == 0) {
            return 1.0;
        } else if (exp < 0) {
            return 1 / power(base, -exp);
        }
        return base * power(base, exp - 1);
    }

    static int sumDigits(int n) {
        if (n < 10) {
            return n;
        }
        int last = n % 10, others = n / 10;
        return last + sumDigits(others);
    }

    static boolean isEven(int n) { return n == 0 || isOdd(n - 1); }

    static boolean isOdd(int n) { return n != 0 && isEven(n - 1); }

    private static boolean hasDivisor(int n, int d) {
        if (d * d > n) return false;
        return n % d == 0 || hasDivisor(n, d + 1);
    }

    static boolean isPrime(int n) { return n > 1 && !hasDivisor(n, 2); }

    static String binary(int n) {
        if (n < 2) return "" + n;
        return binary(n / 2) + (n % 2);
    }
}

class Main {
    static String result() {
        return Recursion.factorial(5) + " " + Recursion.gcd(12, 18) + " " + Recursion.power(2.0, -2)
            + " " + Recursion.isPrime(97) + " " + Recursion.binary(10);
    }
}

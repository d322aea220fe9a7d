@FunctionalInterface
interface IntSet {
    boolean has(int n);

    default IntSet union(IntSet other) { return n -> has(n) || other.has(n); }

    default IntSet minus(IntSet other) { return n -> this.has(n) && !other.has(n); }

    default IntSet shift(int by) { return n -> has(n - by); }

    static IntSet single(int element) { return n -> n == element; }

    static IntSet range(int from, int to) { return n -> from <= n && n < to; }
}

class Evens implements IntSet {
    public boolean has(int n) { return n % 2 == 0; }
}

class Main {
    @SuppressWarnings("unused")
    static String list(IntSet set, int from, int to) {
        if (from > to) return "";
        String rest = list(set, from + 1, to);
        return set.has(from) ? from + " " + rest : rest;
    }

    static String result() {
        return list(IntSet.range(0, 6).minus(new Evens()).union(IntSet.single(8)).shift(1), 0, 10);
    }
}

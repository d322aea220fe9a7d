interface Nat {
    boolean isZero();
    Nat pred();
    default Nat succ() { return new Succ(this); }
    default Nat plus(Nat other) { return isZero() ? other : pred().plus(other).succ(); }
    default Nat times(Nat other) { return isZero() ? this : other.plus(pred().times(other)); }
    default int toInt() { return isZero() ? 0 : 1 + pred().toInt(); }

    static Nat of(int n) {
        if (n == 0) {
            return new Zero();
        }
        return of(n - 1).succ();
    }
}

class Zero implements Nat {
    public boolean isZero() { return true; }
    public Nat pred() { throw new UnsupportedOperationException("zero has no predecessor"); }
}

class Succ implements Nat {
    private final Nat pred;
    Succ(Nat pred) { this.pred = pred; }
    public boolean isZero() { return false; }
    public Nat pred() { return pred; }
}

class Main {
    static String result() { return "" + Nat.of(3).times(Nat.of(4)).toInt(); }
}

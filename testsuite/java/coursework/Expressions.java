abstract class Expr {
    abstract int eval();

    abstract Expr simplify();

    public abstract String toString();

    boolean isZero() { return false; }
}

class Int extends Expr {
    int value;

    Int(int value) { this.value = value; }

    int eval() { return value; }

    Expr simplify() { return this; }

    boolean isZero() { return value == 0; }

    public String toString() { return Integer.toString(value); }
}

abstract class Binary extends Expr {
    protected Expr left, right;
    private String symbol;

    Binary(String symbol, Expr left, Expr right) {
        this.left = left;
        this.right = right;
        this.symbol = symbol;
    }

    public String toString() {
        return "(" + left.toString() + " " + symbol + " " + right.toString() + ")";
    }
}

class Plus extends Binary {
    Plus(Expr l, Expr r) { super("+", l, r); }

    int eval() { return left.eval() + right.eval(); }

    Expr simplify() {
        Expr l = left.simplify();
        Expr r = right.simplify();
        if (l.isZero()) return r;
        if (r.isZero()) return l;
        return new Plus(l, r);
    }
}

class Divide extends Binary {
    Divide(Expr l, Expr r) { super("/", l, r); }

    int eval() {
        if (right.eval() == 0) {
            throw new ArithmeticException("division by zero");
        }
        return left.eval() / right.eval();
    }

    Expr simplify() { return new Divide(left.simplify(), right.simplify()); }
}

class Main {
    static String result() {
        Expr e = new Divide(new Plus(new Int(0), new Int(9)), new Int(2));
        return e.simplify().toString() + " = " + e.eval();
    }
}

interface Env { boolean lookup(String name); }

interface Formula {
    boolean holds(Env env);
    Formula negate();
}

class Bool implements Formula {
    boolean value;
    Bool(boolean value) { this.value = value; }
    public boolean holds(Env env) { return value; }
    public Formula negate() { return new Bool(!value); }
}

class Var implements Formula {
    String name;
    Var(String name) { this.name = name; }
    public boolean holds(Env env) { return env.lookup(name); }
    public Formula negate() { return new Not(this); }
}

class Not implements Formula {
    Formula inner;
    Not(Formula inner) { this.inner = inner; }
    public boolean holds(Env env) { return !inner.holds(env); }
    public Formula negate() { return inner; }
}

class And implements Formula {
    Formula a, b;
    And(Formula a, Formula b) { this.a = a; this.b = b; }
    public boolean holds(Env env) { return a.holds(env) && b.holds(env); }
    public Formula negate() { return new Not(this); }
}

class Main {
    static Formula or(Formula a, Formula b) { return new And(a.negate(), b.negate()).negate(); }

    static boolean xor(boolean p, boolean q) { return p != q; }

    static String result() {
        return "" + or(new Var("x"), new Bool(false)).holds(name -> name.equals("x")) + xor(true, true);
    }
}

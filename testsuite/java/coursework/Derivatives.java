interface Function {
    double at(double x);
    Function derivative();
}

class Constant implements Function {
    private final double c;
    Constant(double c) { this.c = c; }
    public double at(double x) { return c; }
    public Function derivative() { return new Constant(0.0); }
}

class X implements Function {
    public double at(double x) { return x; }
    public Function derivative() { return new Constant(1.0); }
}

class Sum implements Function {
    private final Function f, g;
    Sum(Function f, Function g) { this.f = f; this.g = g; }
    public double at(double x) { return f.at(x) + g.at(x); }
    public Function derivative() { return new Sum(f.derivative(), g.derivative()); }
}

class Product implements Function {
    private final Function f, g;
    Product(Function f, Function g) { this.f = f; this.g = g; }
    public double at(double x) { return f.at(x) * g.at(x); }
    public Function derivative() {
        return new Sum(new Product(f.derivative(), g), new Product(f, g.derivative()));
    }
}

class Newton {
    static double solve(Function f, double guess, int steps) {
        if (steps == 0 || Math.abs(f.at(guess)) < 1E-12) {
            return guess;
        }
        double better = guess - f.at(guess) / f.derivative().at(guess);
        return solve(f, better, steps - 1);
    }
}

class Main {
    static String result() {
        Function f = new Sum(new Product(new X(), new X()), new Constant(-4.0));
        return Double.toString(Math.ceil(Newton.solve(f, 1.0, 20) - 0.001));
    }
}

class Complex {
    final double re, im;

    Complex(double re, double im) { this.re = re; this.im = im; }

    static Complex real(double x) { return new Complex(x, 0.0); }

    Complex plus(Complex b) { return new Complex(re + b.re, im + b.im); }

    Complex times(Complex b) {
        double real = re*b.re - im*b.im;
        double imag = re*b.im + im*b.re;
        return new Complex(real, imag);
    }

    Complex scale(double alpha) { return new Complex(alpha * re, alpha * im); }

    Complex conjugate() { return new Complex(re, -im); }

    double abs() { return Math.sqrt(re*re + im*im); }

    boolean near(Complex b, double eps) { return plus(b.scale(-1.)).abs() < eps; }

    public String toString() {
        if (im == 0) return re + "";
        if (re == 0) return im + "i";
        if (im <  0) return re + " - " + (-im) + "i";
        return re + " + " + im + "i";
    }
}

class Main {
    static String result() {
        Complex z = new Complex(.5, 2d);
        return z.times(z.conjugate()).toString() + "; " + z.conjugate().toString() + z.near(z, 1e-9);
    }
}

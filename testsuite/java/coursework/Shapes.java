/**
 * A plane figure.
 */
interface Shape {
    /** @return the area of this shape */
    double area();

    double perimeter();

    String describe();
}

class Circle implements Shape {
    private final double radius;

    public Circle(double radius) {
        this.radius = radius;
    }

    public double getRadius() {
        return radius;
    }

    @Override
    public double area() {
        return Math.PI * Math.pow(radius, 2);
    }

    @Override
    public double perimeter() {
        return 2 * Math.PI * radius;
    }

    @Override
    public String describe() {
        return "Circle with radius " + radius;
    }
}

class Rectangle implements Shape {
    private final double width;
    private final double height;

    public Rectangle(double width, double height) {
        this.width = width;
        this.height = height;
    }

    public double area() { return width * height; }

    public double perimeter() { return 2 * (width + height); }

    public boolean isSquare() { return width == height; }

    public Rectangle scale(double factor) {
        return new Rectangle(width * factor, height * factor);
    }

    public String describe() {
        return isSquare() ? "Square" : "Rectangle";
    }
}

class Main {
    static Shape larger(Shape a, Shape b) {
        if (a.area() > b.area()) {
            return a;
        }
        return b;
    }

    static String result() {
        return larger(new Circle(1.0), new Rectangle(2.0, 2.0)).describe();
    }
}

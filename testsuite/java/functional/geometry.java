// Plane shapes with areas and perimeters, built by constructors that compute their fields.
import java.util.function.Function;

interface Scalable<T extends Scalable<T>> {
  T scale(double factor);
}

interface Measure {
  double of(Shape shape);
}

final class Point implements Scalable<Point> {
  final double x, y;

  Point(double x, double y) {
    this.x = x;
    this.y = y;
  }

  static Point onGrid(int column, int row) {
    return new Point((double) column, (double) row);
  }

  Point plus(Point other) {
    return new Point(x + other.x, y + other.y);
  }

  public Point scale(double factor) {
    return new Point(x * factor, y * factor);
  }

  double distance(Point other) {
    return Math.sqrt(Math.pow(x - other.x, 2.0) + Math.pow(y - other.y, 2.0));
  }
}

abstract class Shape implements Scalable<Shape> {
  protected final String name;
  protected final Point centre;

  Shape(Point centre, String name) {
    this.name = name.toLowerCase();
    this.centre = centre;
  }

  abstract double area();

  abstract double perimeter();

  final double roundness() {
    return 4 * Math.PI * area() / (perimeter() * perimeter());
  }

  double distance(Shape other) {
    return centre.distance(other.centre);
  }
}

final class Circle extends Shape {
  private final double radius;

  Circle(double diameter, Point centre) {
    super(centre, "Circle");
    this.radius = diameter / 2;
  }

  double area() {
    return Math.PI * radius * radius;
  }

  double perimeter() {
    return 2 * Math.PI * radius;
  }

  public Circle scale(double factor) {
    return new Circle(2 * radius * factor, centre);
  }
}

abstract class Polygon extends Shape {
  final int corners;

  Polygon(int corners, Point centre) {
    super(centre, corners + "-Gon");
    this.corners = corners;
  }

  final int angleSum() {
    return (corners - 2) * 180;
  }
}

class Rectangle extends Polygon {
  private final double width, height;

  Rectangle(Point from, Point to) {
    super(4, from.plus(to).scale(0.5));
    this.height = Math.abs(to.y - from.y);
    this.width = Math.abs(to.x - from.x);
  }

  double area() {
    return width * height;
  }

  double perimeter() {
    return 2 * (width + height);
  }

  public Rectangle scale(double factor) {
    Point half = new Point(width, height).scale(factor / 2);
    return new Rectangle(centre.plus(half.scale(-1.0)), centre.plus(half));
  }
}

final class Square extends Rectangle {
  Square(Point corner, double side) {
    super(corner, corner.plus(new Point(side, side)));
  }
}

final class Triangle extends Polygon {
  private final Point a, b, c;
  private final Function<Double, Double> heron;

  Triangle(Point a, Point b, Point c) {
    super(3, a.plus(b).plus(c).scale(1.0 / 3));
    this.a = a;
    this.b = b;
    this.c = c;
    this.heron = s -> s * (s - a.distance(b)) * (s - b.distance(c)) * (s - c.distance(a));
  }

  double area() {
    return Math.sqrt(heron.apply(perimeter() / 2));
  }

  double perimeter() {
    return a.distance(b) + b.distance(c) + c.distance(a);
  }

  public Triangle scale(double factor) {
    return new Triangle(a.scale(factor), b.scale(factor), c.scale(factor));
  }
}

class Main {
  static double round(double value) {
    return Math.floor(value * 100 + 0.5) / 100;
  }

  static <T extends Scalable<T>> T grow(T figure, int times) {
    return times <= 0 ? figure : grow(figure.scale(2.0), times - 1);
  }

  static <S extends Shape> S best(S first, S second, Measure measure) {
    return measure.of(first) >= measure.of(second) ? first : second;
  }

  static String describe(Shape shape) {
    String angles = shape instanceof Polygon ? "/" + ((Polygon) shape).angleSum() : "";
    return shape.name + angles + "=" + round(shape.area());
  }

  static String result() {
    Point origin = Point.onGrid(0, 0);
    Circle circle = new Circle(3.0, Point.onGrid(4, 5));
    Square square = new Square(origin, 2.0);
    Triangle triangle = new Triangle(origin, Point.onGrid(3, 0), Point.onGrid(0, 4));
    Polygon longer = best(square, triangle, shape -> shape.perimeter());
    Shape rounder = best(square, circle, shape -> shape.roundness());
    int tiles = Math.max(1, (int) Math.ceil(circle.scale(2.0).area() / square.area()));
    return describe(rounder) + " " + describe(grow(square, 2)) + " " + describe(longer.scale(0.5))
        + " " + longer.corners + " " + tiles + " " + Math.min(square.distance(circle), 9.5)
        + " " + grow(Point.onGrid(3, -4), 1).distance(origin) + " " + round(square.roundness());
  }
}

interface IShapeVisitor<R> {
  R visitCircle(Circle c);
  R visitSquare(Square s);
  R visitCombo(Combo c);
}

interface IShape {
  <R> R accept(IShapeVisitor<R> v);
}

class Circle implements IShape {
  int radius;
  Circle(int radius) { this.radius = radius; }
  public <R> R accept(IShapeVisitor<R> v) { return v.visitCircle(this); }
}

class Square implements IShape {
  int side;
  Square(int side) { this.side = side; }
  public <R> R accept(IShapeVisitor<R> v) { return v.visitSquare(this); }
}

class Combo implements IShape {
  IShape top, bottom;
  Combo(IShape top, IShape bottom) { this.top = top; this.bottom = bottom; }
  public <R> R accept(IShapeVisitor<R> v) { return v.visitCombo(this); }
}

class Area implements IShapeVisitor<Double> {
  public Double visitCircle(Circle c) { return 3.0 * c.radius * c.radius; }
  public Double visitSquare(Square s) { return s.side * s.side * 1.0; }
  public Double visitCombo(Combo c) { return c.top.accept(this) + c.bottom.accept(this); }
}

class Grow implements IShapeVisitor<IShape> {
  int by;
  Grow(int by) { this.by = by; }
  public IShape visitCircle(Circle c) { return new Circle(c.radius + by); }
  public IShape visitSquare(Square s) { return new Square(s.side + by); }
  public IShape visitCombo(Combo c) { return new Combo(c.top.accept(this), c.bottom.accept(this)); }
}

class HasCircle implements IShapeVisitor<Boolean> {
  public Boolean visitCircle(Circle c) { return true; }
  public Boolean visitSquare(Square s) { return false; }
  public Boolean visitCombo(Combo c) { return c.top.accept(this) || c.bottom.accept(this); }
}

class Main {
  static String result() {
    IShape s = new Combo(new Circle(1), new Square(2));
    return s.accept(new Grow(1)).accept(new Area()) + " " + s.accept(new HasCircle());
  }
}

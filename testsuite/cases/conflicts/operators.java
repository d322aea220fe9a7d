// Each method gives an operator what none of its meanings takes, or a `double` an `int`.
//@ fgj check
class Point { double x; double y; }
class Sums {
  flag(n) { return true + n * 2; }
  order(String a, String b) { return a < b; }
  same(Point p, Point q) { return p == q; }
  show(Point p) { return "at " + p; }
  origin() { return new Point(0, 0.0); }
  across(int n) { return new Point(n + 1, 0.0); }
  positive(n) { if (n - 1) { return "yes"; } return "no"; }
}

final class Point {
    private final int x;
    private final int y;

    Point(int x, int y) {
        this.x = x;
        this.y = y;
    }

    public int getX() { return x; }

    public int getY() { return this.y; }

    public Point withX(int newX) { return new Point(newX, y); }

    public Point translate(int dx, int dy) { return new Point(x + dx, y + dy); }

    public double distanceTo(Point other) {
        int dx = x - other.x;
        int dy = y - other.getY();
        return Math.sqrt(dx * dx + dy * dy);
    }

    public int manhattan(Point other) {
        return Math.abs(x - other.x) + Math.abs(y - other.y);
    }

    @Override
    public boolean equals(Object o) {
        if (!(o instanceof Point)) {
            return false;
        }
        Point that = (Point) o;
        return this.x == that.x && this.y == that.y;
    }

    @Override
    public int hashCode() {
        return 31 * x + y;
    }

    @Override
    public String toString() {
        return "(" + x + ", " + y + ")";
    }
}

class Main {
    static String result() {
        Point p = new Point(0, 0).translate(3, 4);
        return p.toString() + p.distanceTo(new Point(0, 0)) + p.equals(new Point(3, 4)) + p.equals("p");
    }
}

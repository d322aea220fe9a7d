// Sums pipelines of lambdas over a range. No int overflows, and no recursion is deep.
interface Step {
  int apply(int n);

  default Step then(Step next) {
    return n -> next.apply(apply(n));
  }
}

interface Combine {
  int apply(int a, int b);
}

interface Shape {
  int area();
}

final class Square implements Shape {
  private final int side;

  Square(int side) {
    this.side = side;
  }

  public int area() {
    return side * side;
  }
}

final class Triangle implements Shape {
  private final int base;
  private final int height;

  Triangle(int base, int height) {
    this.base = base;
    this.height = height;
  }

  public int area() {
    return base * height / 2;
  }
}

class Pipeline {
  static int fold(int from, int to, Step step, Combine combine) {
    if (from == to) {
      return step.apply(from);
    }
    int middle = (from + to) / 2;
    return combine.apply(fold(from, middle, step, combine), fold(middle + 1, to, step, combine));
  }

  static int gcd(int a, int b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  static Shape shape(int n) {
    return n % 3 == 0 ? new Square(n % 1000) : new Triangle(n % 700, n % 11);
  }

  static Step plus(int k) {
    return n -> n + k;
  }

  static int sum(int size) {
    Step area = n -> shape(n).area();
    Step each = n -> area.then(plus(n % 7)).then(m -> gcd(m, 360) + m).apply(n);
    return fold(1, size, each, (a, b) -> (a + b) % 1000003);
  }
}

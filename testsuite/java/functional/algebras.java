// Object algebras: a language that grows by extending interfaces, in syntax and in meanings.
import java.util.function.Function;

interface Literals<E> {
  E literal(int value);
}

interface Sums<E> extends Literals<E> {
  E add(E left, E right);

  default E twice(E operand) {
    return add(operand, operand);
  }
}

interface Products<E> extends Literals<E> {
  E multiply(E left, E right);

  default E power(E base, int exponent) {
    return exponent == 0 ? literal(1) : multiply(base, power(base, exponent - 1));
  }
}

interface Arithmetic<E> extends Sums<E>, Products<E> {
}

interface Bindings<E> {
  E let(String name, E value, Function<E, E> body);
}

interface Layout {
  String at(int precedence);
}

class Adder {
  Adder() {
  }

  public Integer literal(int value) {
    return value;
  }

  public Integer add(Integer left, Integer right) {
    return left + right;
  }
}

class Evaluator extends Adder implements Arithmetic<Integer>, Bindings<Integer> {
  Evaluator() {
    super();
  }

  public Integer multiply(Integer left, Integer right) {
    return left * right;
  }

  public Integer let(String name, Integer value, Function<Integer, Integer> body) {
    return body.apply(value);
  }
}

interface SumPrinter extends Sums<Layout> {
  static Layout infix(int level, Layout left, String symbol, Layout right) {
    return precedence -> {
      String text = left.at(level) + symbol + right.at(level);
      return precedence > level ? "(" + text + ")" : text;
    };
  }

  default Layout literal(int value) {
    return precedence -> String.valueOf(value);
  }

  default Layout add(Layout left, Layout right) {
    return SumPrinter.infix(1, left, "+", right);
  }
}

class Printer implements SumPrinter, Arithmetic<Layout>, Bindings<Layout> {
  Printer() {
  }

  public Layout multiply(Layout left, Layout right) {
    return SumPrinter.infix(2, left, "*", right);
  }

  @Override
  public Layout power(Layout base, int exponent) {
    return precedence -> base.at(3) + "^" + exponent;
  }

  public Layout let(String name, Layout value, Function<Layout, Layout> body) {
    Layout variable = precedence -> name;
    return precedence -> "[" + name + "=" + value.at(0) + ";" + body.apply(variable).at(0) + "]";
  }
}

final class Pair<A, B> {
  final A left;
  final B right;

  Pair(A left, B right) {
    this.left = left;
    this.right = right;
  }
}

class Both<A, B> implements Arithmetic<Pair<A, B>> {
  private final Arithmetic<A> first;
  private final Arithmetic<B> second;

  Both(Arithmetic<A> first, Arithmetic<B> second) {
    this.first = first;
    this.second = second;
  }

  public Pair<A, B> literal(int value) {
    return new Pair<>(first.literal(value), second.literal(value));
  }

  public Pair<A, B> add(Pair<A, B> a, Pair<A, B> b) {
    return new Pair<>(first.add(a.left, b.left), second.add(a.right, b.right));
  }

  public Pair<A, B> multiply(Pair<A, B> a, Pair<A, B> b) {
    return new Pair<>(first.multiply(a.left, b.left), second.multiply(a.right, b.right));
  }
}

class Main {
  static <E> E triangle(Sums<E> algebra, int n) {
    if (n == 1) {
      return algebra.literal(1);
    }
    return algebra.add(triangle(algebra, n - 1), algebra.literal(n));
  }

  static <E> E polynomial(Arithmetic<E> algebra, E x) {
    return algebra.add(algebra.power(x, 2), algebra.multiply(algebra.literal(3), x));
  }

  static <E, L extends Sums<E> & Bindings<E>> E doubled(L language, E start) {
    return language.let("x", start, x ->
        language.let("y", language.twice(x), y -> language.add(x, y)));
  }

  static <E, L extends Products<E> & Bindings<E>> E cubed(L language, E start) {
    return language.let("z", start, z -> language.power(z, 3));
  }

  static String result() {
    Evaluator evaluator = new Evaluator();
    Printer printer = new Printer();
    Both<Integer, Layout> both = new Both<>(evaluator, printer);
    Pair<Integer, Layout> sample = polynomial(both, triangle(both, 2));
    Literals<Double> halves = value -> value / 2.0;
    return sample.right.at(0) + "=" + sample.left
        + " " + doubled(printer, triangle(printer, 3)).at(0)
        + "=" + doubled(evaluator, triangle(evaluator, 3))
        + " " + cubed(printer, printer.literal(4)).at(0) + "=" + cubed(evaluator, 4)
        + " " + halves.literal(5);
  }
}

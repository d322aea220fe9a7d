// A family agrees on `int` or `Integer`, and only an object has methods.
//@ fgj infer --java
import java.util.function.*;
class Twice implements Function<Integer, Integer> { public apply(n) { return 2 * n; } }
class Pos implements Predicate<Double> { public test(d) { return d > 0; } }
interface Sized { size(); }
interface Get<T> { T size(); }
class One implements Sized, Get<Integer> { public size() { return 1; } }
class Two implements Sized { public size() { return 2; } }
class Main {
  static cmp(a, b) { return a.compareTo(b) + a + b + 1; }
  static n() { return 3; }
  static show() { return n().toString(); }
  static result() { return show() + new Twice().apply(new Two().size()) + new Pos().test(1.0) + cmp(1, 2); }
}

// Java gives a lambda only the type that its place asks for.
//@ fgj infer --java
class Main {
  static twice() { var f = x -> x + 1; var g = (a, b) -> a * b; var s = () -> "s"; return s.get() + g.apply(f.apply(1), 3); }
  static pick(c) { var f = c ? x -> x + 1 : x -> x - 1; return f.apply(2); }
  static now() { return (x -> x * 2).apply(4); }
  static Object boxed() { return x -> x; }
  static id(x) { return x; }
  static result() { return twice() + pick(true) + now() + id(x -> x + 1).apply(2); }
}

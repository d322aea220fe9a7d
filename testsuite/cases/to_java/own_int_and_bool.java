// A Java program knows nothing of the library's names.
//@ fgj infer --java
class Int { int v; Int(int v) { this.v = v; } get() { return v; } }
class Bool { boolean b; Bool(boolean b) { this.b = b; } }
class Box<T> { T v; Box(T v) { this.v = v; } }
class Main { static mk(n) { return new Box(n > 0); } static wrap(n) { return new Int(n); } static result() { return "" + mk(1).v + wrap(2).get(); } }

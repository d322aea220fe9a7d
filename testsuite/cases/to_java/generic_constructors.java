// Type arguments inside general constructors, and of them.
//@ fgj infer --java
class Base<X> { X x; int n; Base(int n, X x) { this.x = x; this.n = n + 1; } }
class Box<T> { T v; Box(T v) { this.v = v; } }
class Mid<Y> extends Base<Box<Y>> { Mid(Y y) { super(1, new Box(y)); } }
class Low extends Mid<String> { String s; Low(String s) { super(s + "!"); this.s = s; } get() { return super.x.v + s + n; } }
class Main { static result() { return new Low("a").get() + new Mid(2).x.v; } }

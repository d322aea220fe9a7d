// javac fixes the type of a receiver before it reads the call.
//@ fgj infer --java
class Animal { name() { return "a"; } }
interface Pet { }
class Cat extends Animal implements Pet { }
class Dog extends Animal implements Pet { }
class Box<T> { T v; Box(v) { this.v = v; } with(T x) { return new Box(x); } both(Box<T> o) { return o.v; } }
class Main {
  static either(c) { var x = c ? new Cat() : new Dog(); return new Box(x); }
  static wide() { return new Box(new Cat()).with(new Dog()).v.name(); }
  static loc() { var b = new Box(new Cat()); return b.both(new Box(new Dog())).name(); }
  static mixed(c) { var o = c ? 1 : "s"; var b = new Box(o); return b.with(new Cat()); }
  static result() { return either(true).v.name() + wide() + loc(); }
}

import java.util.function.*;

class Animal { String name() { return "a"; } }
interface Pet { int age(); }
class Cat extends Animal implements Pet { public int age() { return 1; } }
class Dog extends Animal implements Pet { public int age() { return 2; } }

class Box<T> {
  T item;
  Box(T item) { this.item = item; }
  Box<T> with(T x) { return this; }
  <U> Box<U> map(Function<T, U> f) { return new Box<U>(f.apply(item)); }
  <U> Box<U> bind(Function<T, Box<U>> f) { return f.apply(item); }
}

abstract class List<T> {
  List<T> add(T x) { return this; }
  T or(T x) { return x; }
  int size() { return 0; }
  <R> R fold(R start, BiFunction<R, T, R> step) { return start; }
}
class Nil<T> extends List<T> { }
class Cons<T> extends List<T> {
  T head;
  List<T> tail;
  Cons(T head, List<T> tail) { this.head = head; this.tail = tail; }
}

class Do {
  static <T> T id(T x) { return x; }
  static <T> T pick(T a, T b) { return a; }
  static <T extends Animal> T best(T a, T b) { return a; }
  static <T> T get(Supplier<T> s) { return s.get(); }
  static <T> List<T> empty() { return new Nil<T>(); }
  static <A, B> B call(Function<A, B> f, A a) { return f.apply(a); }
  static <A, B, C> Function<A, C> compose(Function<B, C> g, Function<A, B> f) {
    return x -> g.apply(f.apply(x));
  }
}

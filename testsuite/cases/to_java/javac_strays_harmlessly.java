// javac infers other type arguments than fgj does, and needs none written.
//@ fgj infer --java
import java.util.function.Function;
class Animal { String name() { return "a"; } }
interface Pet { }
class Cat extends Animal implements Pet { }
class Dog extends Animal implements Pet { }
class Two<T> {
  T a, b;
  Two(T a, T b) { this.a = a; this.b = b; }
  static <T> Two<T> of(T a, T b) { return new Two<>(a, b); }
  int size() { return 2; }
  <U> Two<U> map(Function<T, U> f) { return of(f.apply(a), f.apply(b)); }
}
class Bag<T> { Bag<T> add(T item) { return this; } boolean isEmpty() { return false; } }
class Main {
  static String result() {
    var bag = new Bag<>();
    var pets = Two.of(new Cat(), new Dog());
    return "" + bag.add(1).isEmpty() + Two.of(1, "one").size() + pets.a.name() + pets.map(pet -> pet.name()).b
        + Two.of(new Two<>(1, 2), new Two<>("a", "b")).size();
  }
}

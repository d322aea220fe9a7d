// Persistent lists and options with map, flatMap, fold and sortBy.
import java.util.Comparator;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

interface Foldable<A> {
  <R> R fold(R start, BiFunction<A, R, R> step);

  default int size() {
    return fold(0, (item, count) -> count + 1);
  }

  default String join(Function<A, String> show) {
    return fold("", (item, rest) -> show.apply(item) + (rest.isEmpty() ? "" : "," + rest));
  }
}

interface Option<A> extends Foldable<A> {
  static <A> Option<A> empty() {
    return new None<>();
  }

  static <A> Option<A> when(boolean condition, A value) {
    return condition ? new Some<>(value) : new None<>();
  }

  default <B> Option<B> flatMap(Function<A, Option<B>> f) {
    return fold(Option.empty(), (value, ignored) -> f.apply(value));
  }

  default <B> Option<B> map(Function<A, B> f) {
    return flatMap(value -> new Some<>(f.apply(value)));
  }

  default A orElse(A fallback) {
    return fold(fallback, (value, ignored) -> value);
  }
}

final class None<A> implements Option<A> {
  None() {
  }

  @Override
  public <R> R fold(R start, BiFunction<A, R, R> step) {
    return start;
  }
}

final class Some<A> implements Option<A> {
  private final A value;

  Some(A value) {
    this.value = value;
  }

  @Override
  public <R> R fold(R start, BiFunction<A, R, R> step) {
    return step.apply(value, start);
  }
}

abstract class List<A> implements Foldable<A> {
  List() {
  }

  static <A> List<A> empty() {
    return new Nil<>();
  }

  static <A> List<A> of(A first, A second, A third) {
    return new Cons<>(first, new Cons<>(second, new Cons<>(third, empty())));
  }

  abstract List<A> insert(A item, Comparator<A> order);

  final List<A> prepend(A item) {
    return new Cons<>(item, this);
  }

  List<A> append(List<A> other) {
    return fold(other, (item, rest) -> rest.prepend(item));
  }

  <B> List<B> map(Function<A, B> f) {
    return fold(empty(), (item, rest) -> rest.prepend(f.apply(item)));
  }

  <B> List<B> flatMap(Function<A, List<B>> f) {
    return fold(empty(), (item, rest) -> f.apply(item).append(rest));
  }

  List<A> filter(Predicate<A> keep) {
    return fold(empty(), (item, rest) -> keep.test(item) ? rest.prepend(item) : rest);
  }

  Option<A> find(Predicate<A> wanted) {
    return fold(Option.empty(), (item, later) -> wanted.test(item) ? new Some<>(item) : later);
  }

  <K> List<A> sortBy(Function<A, K> key, Comparator<K> order) {
    Comparator<A> byKey = (a, b) -> order.compare(key.apply(a), key.apply(b));
    return fold(empty(), (item, sorted) -> sorted.insert(item, byKey));
  }
}

final class Nil<A> extends List<A> {
  Nil() {
    super();
  }

  @Override
  public <R> R fold(R start, BiFunction<A, R, R> step) {
    return start;
  }

  @Override
  List<A> insert(A item, Comparator<A> order) {
    return prepend(item);
  }
}

final class Cons<A> extends List<A> {
  private final A head;
  private final List<A> tail;

  Cons(A head, List<A> tail) {
    super();
    this.head = head;
    this.tail = tail;
  }

  @Override
  public <R> R fold(R start, BiFunction<A, R, R> step) {
    return step.apply(head, tail.fold(start, step));
  }

  @Override
  List<A> insert(A item, Comparator<A> order) {
    if (order.compare(item, head) <= 0) {
      return prepend(item);
    }
    return tail.insert(item, order).prepend(head);
  }
}

class Main {
  static Option<Integer> half(int n) {
    return Option.when(n % 2 == 0, n / 2);
  }

  static int sum(Foldable<Integer> numbers) {
    return numbers.fold(0, (n, total) -> n + total);
  }

  static String result() {
    List<String> words = List.of("pear", "fig", "banana").append(List.of("kiwi", "apple", "yam"));
    List<Integer> small = List.of(1, 2, 3);
    List<Integer> products = small.flatMap(a -> small.map(b -> a * b));
    List<String> byLength = words.sortBy(word -> word.length(), (a, b) -> a - b);
    List<String> byName = words.sortBy(word -> word, (a, b) -> a.compareTo(b));
    Option<Integer> length = words.find(word -> word.startsWith("ba")).map(word -> word.length());
    Option<Integer> quarter = length.flatMap(n -> half(n)).flatMap(n -> half(n));
    return byLength.join(word -> word)
        + " " + byName.join(word -> word.substring(0, 1).toUpperCase())
        + " " + products.filter(n -> n > 2).join(n -> Integer.toString(n))
        + " " + sum(products) + "/" + products.size()
        + " " + sum(length) + "/" + length.size() + " " + quarter.orElse(-1);
  }
}

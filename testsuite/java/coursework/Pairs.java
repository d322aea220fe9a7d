import java.util.function.*;

class Pair<A, B> {
    private final A first;
    private final B second;

    Pair(A first, B second) {
        this.first = first;
        this.second = second;
    }

    static <A, B> Pair<A, B> of(A a, B b) {
        return new Pair<>(a, b);
    }

    A getFirst() { return first; }

    B getSecond() { return second; }

    Pair<B, A> swap() {
        return new Pair<B, A>(second, first);
    }

    <C> Pair<C, B> mapFirst(Function<A, C> f) {
        return new Pair<>(f.apply(first), second);
    }

    <R> R combine(BiFunction<A, B, R> f) {
        return f.apply(first, second);
    }
}

class Box<T> {
    T value;

    Box(T value) { this.value = value; }

    T get() { return value; }

    boolean satisfies(Predicate<T> p) { return p.test(value); }

    <U> Box<Pair<T, U>> zip(Box<U> other) { return new Box<>(Pair.of(value, other.get())); }
}

class Main {
    static String result() {
        var pair = Pair.of("a", 1).swap().mapFirst(n -> n * 2);
        return pair.combine((n, s) -> s + n) + new Box<>(3).satisfies(n -> n > 2)
            + new Box<>(1).zip(new Box<>("x")).get().getSecond();
    }
}

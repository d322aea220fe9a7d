import java.util.function.*;

class Stream<T> {
    final T head;
    private final Supplier<Stream<T>> rest;

    Stream(T head, Supplier<Stream<T>> rest) {
        this.head = head;
        this.rest = rest;
    }

    static Stream<Integer> from(int n) { return new Stream<>(n, () -> from(n + 1)); }

    static <T> Stream<T> iterate(T seed, Function<T, T> next) {
        return new Stream<>(seed, () -> iterate(next.apply(seed), next));
    }

    Stream<T> tail() { return rest.get(); }

    <R> Stream<R> map(Function<T, R> f) { return new Stream<>(f.apply(head), () -> tail().map(f)); }

    Stream<T> filter(Predicate<T> keep) {
        if (!keep.test(head)) return tail().filter(keep);
        return new Stream<>(head, () -> tail().filter(keep));
    }

    T nth(int n) { return n == 0 ? head : tail().nth(n - 1); }
}

class Main {
    static Stream<Integer> sieve(Stream<Integer> s) {
        int p = s.head;
        return new Stream<>(p, () -> sieve(s.tail().filter(n -> n % p != 0)));
    }

    static String result() {
        return sieve(Stream.from(2)).nth(9) + Stream.iterate("", s -> s + "x").map(s -> s.toUpperCase()).nth(3);
    }
}

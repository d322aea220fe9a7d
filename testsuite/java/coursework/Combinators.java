import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

class Functions {
    static <T> Function<T, T> identity() { return x -> x; }

    static <A, B> Function<A, B> constant(B value) { return ignored -> value; }

    static <A, B, C> Function<A, C> compose(Function<B, C> g, Function<A, B> f) {
        return x -> g.apply(f.apply(x));
    }

    static <A, B, C> Function<A, Function<B, C>> curry(BiFunction<A, B, C> f) {
        return a -> b -> f.apply(a, b);
    }

    static <A, B, C> BiFunction<B, A, C> flip(BiFunction<A, B, C> f) {
        return (b, a) -> f.apply(a, b);
    }

    static <T> Function<T, T> repeat(Function<T, T> f, int n) {
        if (n == 0) {
            return identity();
        }
        return compose(f, repeat(f, n - 1));
    }

    static <T> Predicate<T> not(Predicate<T> p) { return t -> !p.test(t); }

    static Function<Integer, Integer> adder(int n) {
        return (Integer x) -> { return x + n; };
    }
}

class Main {
    static String result() {
        BiFunction<Integer, Integer, Integer> minus = (a, b) -> a - b;
        Predicate<String> empty = s -> s.isEmpty();
        return Functions.repeat(Functions.adder(3), 4).apply(0) + " "
            + Functions.curry(Functions.flip(minus)).apply(1).apply(10) + Functions.not(empty).test("");
    }
}

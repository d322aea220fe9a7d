import java.util.function.Function;

interface Either<L, R> {
    <T> T fold(Function<L, T> onLeft, Function<R, T> onRight);

    default boolean isRight() { return fold(l -> false, r -> true); }

    default <U> Either<L, U> map(Function<R, U> f) {
        return fold(l -> new Left<>(l), r -> new Right<>(f.apply(r)));
    }

    default Either<R, L> swap() { return fold(l -> new Right<>(l), r -> new Left<>(r)); }
}

final class Left<L, R> implements Either<L, R> {
    private final L value;
    Left(L value) { this.value = value; }
    public <T> T fold(Function<L, T> onLeft, Function<R, T> onRight) { return onLeft.apply(value); }
}

final class Right<L, R> implements Either<L, R> {
    private final R value;
    Right(R value) { this.value = value; }
    public <T> T fold(Function<L, T> onLeft, Function<R, T> onRight) { return onRight.apply(value); }
}

class Main {
    static Either<String, Double> root(double x) {
        if (x < 0) return new Left<>("negative");
        return new Right<>(Math.sqrt(x));
    }

    static String show(Either<String, Double> e) { return e.fold(why -> "error: " + why, x -> "ok: " + x); }

    static String result() { return show(root(-1.0)) + show(root(16.0).map(x -> x / 8)); }
}

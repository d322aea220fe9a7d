import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

abstract class Maybe<T> {
    public static <T> Maybe<T> none() { return new None<T>(); }

    public static <T> Maybe<T> some(T value) { return new Some<T>(value); }

    public abstract boolean isPresent();

    public abstract T get();

    public abstract <R> Maybe<R> map(Function<T, R> f);

    public abstract <R> Maybe<R> flatMap(Function<T, Maybe<R>> f);

    public Maybe<T> filter(Predicate<T> p) {
        if (isPresent() && p.test(get())) {
            return this;
        }
        return none();
    }

    public T orElse(T other) { return isPresent() ? get() : other; }

    public T orElseGet(Supplier<T> other) { return isPresent() ? get() : other.get(); }
}

class None<T> extends Maybe<T> {
    public boolean isPresent() { return false; }

    public T get() { throw new RuntimeException("get on None"); }

    public <R> Maybe<R> map(Function<T, R> f) { return new None<>(); }

    public <R> Maybe<R> flatMap(Function<T, Maybe<R>> f) { return new None<>(); }
}

class Some<T> extends Maybe<T> {
    private final T value;

    Some(T value) { this.value = value; }

    public boolean isPresent() { return true; }

    public T get() { return value; }

    public <R> Maybe<R> map(Function<T, R> f) { return new Some<>(f.apply(value)); }

    public <R> Maybe<R> flatMap(Function<T, Maybe<R>> f) { return f.apply(value); }
}

class Main {
    static Maybe<Integer> divide(int a, int b) {
        return b == 0 ? Maybe.none() : Maybe.some(a / b);
    }

    static String result() {
        return divide(12, 2).flatMap(n -> divide(n, 0)).orElseGet(() -> -1) + " "
            + divide(9, 3).filter(n -> n > 1).map(n -> "n" + n).orElse("none");
    }
}

import java.util.function.BiFunction;
import java.util.function.Function;

abstract class Tree<A> {
    abstract int depth();

    abstract <B> Tree<B> map(Function<A, B> f);

    abstract A reduce(BiFunction<A, A, A> op);

    abstract Tree<A> mirror();

    int leaves() { return map(a -> 1).reduce((m, n) -> m + n); }
}

class Tip<A> extends Tree<A> {
    A label;

    Tip(A label) { this.label = label; }

    int depth() { return 0; }

    <B> Tree<B> map(Function<A, B> f) { return new Tip<>(f.apply(label)); }

    A reduce(BiFunction<A, A, A> op) { return label; }

    Tree<A> mirror() { return this; }
}

class Fork<A> extends Tree<A> {
    Tree<A> left, right;

    Fork(Tree<A> left, Tree<A> right) { this.left = left; this.right = right; }

    int depth() {
        int l = left.depth();
        int r = right.depth();
        return 1 + (l > r ? l : r);
    }

    <B> Tree<B> map(Function<A, B> f) { return new Fork<>(left.map(f), right.map(f)); }

    A reduce(BiFunction<A, A, A> op) { return op.apply(left.reduce(op), right.reduce(op)); }

    Tree<A> mirror() { return new Fork<>(right.mirror(), left.mirror()); }
}

class Main {
    static String result() {
        var tree = new Fork<>(new Tip<>("a"), new Fork<>(new Tip<>("b"), new Tip<>("c")));
        return tree.mirror().reduce((x, y) -> x.concat(y)) + tree.leaves() + tree.depth();
    }
}

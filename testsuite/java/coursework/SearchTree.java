import java.util.NoSuchElementException;

interface Tree {
    boolean isEmpty();
    int size();
    int height();
    boolean contains(int key);
    Tree insert(int key);
    int min();
    String inOrder();
}

class Leaf implements Tree {
    public boolean isEmpty() { return true; }
    public int size() { return 0; }
    public int height() { return 0; }
    public boolean contains(int key) { return false; }
    public Tree insert(int key) { return new Node(key, new Leaf(), new Leaf()); }
    public int min() { throw new NoSuchElementException(); }
    public String inOrder() { return ""; }
}

class Node implements Tree {
    private int key;
    private Tree left;
    private Tree right;

    public Node(int k, Tree l, Tree r) {
        key = k;
        left = l;
        right = r;
    }

    public boolean isEmpty() { return false; }

    public int size() { return left.size() + 1 + right.size(); }

    public int height() { return 1 + Math.max(left.height(), right.height()); }

    public boolean contains(int key) {
        if (key == this.key) {
            return true;
        } else if (key < this.key) {
            return left.contains(key);
        } else {
            return right.contains(key);
        }
    }

    public Tree insert(int key) {
        if (key < this.key) {
            return new Node(this.key, left.insert(key), right);
        } else if (key > this.key) {
            return new Node(this.key, left, right.insert(key));
        }
        return this;
    }

    public int min() { return left.isEmpty() ? key : left.min(); }

    public String inOrder() { return left.inOrder() + key + " " + right.inOrder(); }
}

class Main {
    static String result() {
        Tree t = new Leaf().insert(5).insert(2).insert(8).insert(2);
        return t.inOrder() + t.height() + t.min();
    }
}

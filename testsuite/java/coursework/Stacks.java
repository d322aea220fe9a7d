interface Stack<E> {
    Stack<E> push(E element);
    Stack<E> pop();
    E peek();
    boolean isEmpty();
}

class EmptyStack<E> implements Stack<E> {
    @Override public Stack<E> push(E element) { return new LinkedStack<>(element, this); }
    @Override public Stack<E> pop() { throw new IllegalStateException("empty"); }
    @Override public E peek() { throw new IllegalStateException("empty"); }
    @Override public boolean isEmpty() { return true; }
}

class LinkedStack<E> implements Stack<E> {
    private final E top;
    private final Stack<E> below;

    LinkedStack(E top, Stack<E> below) {
        this.top = top;
        this.below = below;
    }

    @Override public Stack<E> push(E element) { return new LinkedStack<>(element, this); }
    @Override public Stack<E> pop() { return below; }
    @Override public E peek() { return top; }
    @Override public boolean isEmpty() { return false; }
}

class Queue<E> {
    private final Stack<E> front;
    private final Stack<E> back;

    private Queue(Stack<E> front, Stack<E> back) {
        this.front = front.isEmpty() ? pour(back, front) : front;
        this.back = front.isEmpty() ? new EmptyStack<>() : back;
    }

    static <E> Queue<E> empty() { return new Queue<>(new EmptyStack<>(), new EmptyStack<>()); }

    private static <E> Stack<E> pour(Stack<E> from, Stack<E> to) {
        return from.isEmpty() ? to : pour(from.pop(), to.push(from.peek()));
    }

    Queue<E> enqueue(E element) { return new Queue<>(front, back.push(element)); }

    Queue<E> dequeue() { return new Queue<>(front.pop(), back); }

    E head() { return front.peek(); }
}

class Main {
    static String result() {
        return Queue.<String>empty().enqueue("a").enqueue("b").enqueue("c").dequeue().head();
    }
}

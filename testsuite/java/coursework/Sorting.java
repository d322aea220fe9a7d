import java.util.*;

class Person {
    String name;
    int age;

    Person(String name, int age) { this.name = name; this.age = age; }
}

class ByAge implements Comparator<Person> {
    @Override
    public int compare(Person a, Person b) { return a.age - b.age; }
}

class Reversed<T> implements Comparator<T> {
    Comparator<T> inner;

    Reversed(Comparator<T> inner) { this.inner = inner; }

    public int compare(T a, T b) { return inner.compare(b, a); }
}

abstract class List<T> {
    abstract List<T> insert(T item, Comparator<T> order);
    abstract List<T> sort(Comparator<T> order);
    abstract T firstOr(T fallback);
}

class Nil<T> extends List<T> {
    List<T> insert(T item, Comparator<T> order) { return new Cons<>(item, this); }
    List<T> sort(Comparator<T> order) { return this; }
    T firstOr(T fallback) { return fallback; }
}

class Cons<T> extends List<T> {
    T first;
    List<T> rest;

    Cons(T first, List<T> rest) { super(); this.first = first; this.rest = rest; }

    List<T> insert(T item, Comparator<T> order) {
        return order.compare(item, first) < 0 ? new Cons<>(item, this)
                                              : new Cons<>(first, rest.insert(item, order));
    }

    List<T> sort(Comparator<T> order) { return rest.sort(order).insert(first, order); }

    T firstOr(T fallback) { return first; }
}

class Main {
    static Comparator<Person> byName() { return (a, b) -> a.name.compareTo(b.name); }

    static String result() {
        Person zoe = new Person("Zoe", 9);
        List<Person> all = new Cons<>(zoe, new Cons<>(new Person("Abe", 7), new Nil<>()));
        return all.sort(new Reversed<>(new ByAge())).firstOr(zoe).name + all.sort(byName()).firstOr(zoe).name;
    }
}

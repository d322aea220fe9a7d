abstract class Animal {
    protected String name;

    Animal(String name) {
        this.name = name;
    }

    abstract String sound();

    int legs() {
        return 4;
    }

    String speak() {
        return name + " says " + sound();
    }
}

interface Pet {
    String owner();

    default String tag() {
        return "Property of " + owner();
    }
}

class Dog extends Animal implements Pet {
    Dog(String name) { super(name); }

    @Override String sound() { return "Woof"; }

    @Override public String owner() { return "Sam"; }
}

class Puppy extends Dog {
    Puppy() { super("Puppy"); }

    @Override String sound() { return "Yip"; }
}

class Bird extends Animal implements Pet {
    boolean flies;

    Bird(boolean flies) {
        super(flies ? "Robin" : "Penguin");
        this.flies = flies;
    }

    @Override String sound() { return "Tweet"; }

    @Override int legs() { return 2; }

    @Override public String owner() { return "nobody"; }
}

class Main {
    static Animal adopt(boolean small) {
        if (small) {
            return new Bird(true);
        }
        return new Puppy();
    }

    static int totalLegs(Animal a, Animal b) {
        return a.legs() + b.legs();
    }

    static String result() {
        return adopt(true).speak() + totalLegs(adopt(false), new Bird(false)) + new Dog("Rex").tag();
    }
}

interface State {
    State next();
    String colour();
    default boolean mayGo() { return this instanceof Green; }
}

class Red implements State {
    public State next() { return new Green(); }
    public String colour() { return "red"; }
}

class Green implements State {
    public State next() { return new Amber(); }
    public String colour() { return "green"; }
}

class Amber implements State {
    public State next() { return new Red(); }
    public String colour() { return "amber"; }
}

interface Drink {
    double cost();
    String label();
}

class Coffee implements Drink {
    public double cost() { return 2.5; }
    public String label() { return "coffee"; }
}

abstract class Extra implements Drink {
    protected final Drink base;
    Extra(Drink base) { this.base = base; }
    abstract double surcharge();
    public double cost() { return base.cost() + surcharge(); }
}

class Milk extends Extra {
    Milk(Drink base) { super(base); }
    double surcharge() { return 0.25; }
    public String label() { return base.label() + ", milk"; }
}

class Main {
    static State after(State s, int ticks) { return ticks == 0 ? s : after(s.next(), ticks - 1); }

    static String result() {
        Drink d = new Milk(new Milk(new Coffee()));
        return after(new Red(), 4).colour() + after(new Red(), 4).mayGo() + d.label() + d.cost();
    }
}

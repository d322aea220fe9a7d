abstract class Employee {
    private String name;
    private int id;

    protected Employee(String name, int id) {
        this.name = name;
        this.id = id;
    }

    public String getName() { return name; }
    public int getId() { return id; }

    public abstract double pay();

    public double yearly() { return pay() * 12; }

    public final boolean earnsMoreThan(Employee e) { return pay() > e.pay(); }

    @Override
    public String toString() { return "#" + id + " " + getName() + ": " + pay(); }
}

class Salaried extends Employee {
    private double salary;

    public Salaried(String name, int id, double salary) {
        super(name, id);
        this.salary = salary;
    }

    @Override
    public double pay() { return salary; }

    public Salaried raise(double percent) {
        return new Salaried(getName(), getId(), salary * (1 + percent / 100));
    }
}

class Hourly extends Employee {
    private double wage;
    private int hours;

    public Hourly(String name, int id, double wage, int hours) {
        super(name, id);
        this.wage = wage;
        this.hours = hours;
    }

    @Override
    public double pay() {
        final int overtime = Math.max(0, hours - 40);
        return wage * (hours - overtime) + 1.5 * wage * overtime;
    }
}

class Main {
    static String result() {
        Employee e = new Hourly("Bo", 2, 10.0, 42);
        return e.toString() + e.earnsMoreThan(new Salaried("Al", 1, 400.0).raise(25.0));
    }
}

class Engine {
    private int horsepower;
    private boolean electric;

    public Engine(int horsepower, boolean electric) {
        this.horsepower = horsepower;
        this.electric = electric;
    }

    public int getHorsepower() { return horsepower; }
    public boolean isElectric() { return electric; }
}

class Car {
    private String make;
    private Engine engine;
    private int mileage;

    public Car(String make, Engine engine, int mileage) {
        this.make = make;
        this.engine = engine;
        this.mileage = mileage;
    }

    public String getMake() { return make; }
    public Engine getEngine() { return engine; }
    public Car withMake(String make) { return new Car(make, engine, mileage); }
    public Car withEngine(Engine engine) { return new Car(make, engine, mileage); }
    public Car drive(int miles) { return new Car(make, engine, mileage + miles); }
    public boolean needsService() { return mileage > 10_000 && !engine.isElectric(); }
    public double fuelCost(double pricePerLitre, double litres) { return pricePerLitre * litres; }
    public String honk(boolean loud) { return loud ? "HONK" : "honk"; }

    public boolean equals(Object other) {
        return other instanceof Car && ((Car) other).make.equals(make);
    }
}

class Main {
    static String result() {
        return "" + new Car("Fiat", new Engine(70, false), 9_000).drive(2000).needsService();
    }
}

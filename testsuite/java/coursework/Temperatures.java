class Temperature {
    private double celsius;

    public Temperature(double degrees, boolean fahrenheit) {
        celsius = fahrenheit ? toCelsius(degrees) : degrees;
    }

    public static double toCelsius(double f) {
        return (f - 32) * 5 / 9;
    }

    public static double toFahrenheit(double c) {
        return c * 9.0 / 5.0 + 32;
    }

    public String state() {
        if (celsius <= 0) {
            return "solid";
        }
        if (celsius < 100) {
            return "liquid";
        }
        return "gas";
    }

    public int rounded() {
        return (int) Math.floor(celsius + 0.5);
    }

    public boolean between(double low, double high) {
        return low <= celsius && celsius <= high;
    }
}

class Main {
    static String result() {
        Temperature t = new Temperature(212.0, true);
        return t.state() + t.rounded();
    }
}

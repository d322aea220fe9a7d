abstract class PizzaD {
  abstract PizzaD removeAnchovies();
  abstract PizzaD topWithCheese();
  abstract int price();
}

class Crust extends PizzaD {
  PizzaD removeAnchovies() { return new Crust(); }
  PizzaD topWithCheese() { return new Crust(); }
  int price() { return 3; }
}

class Cheese extends PizzaD {
  PizzaD p;
  Cheese(PizzaD _p) { p = _p; }
  // ----------------------------
  PizzaD removeAnchovies() { return new Cheese(p.removeAnchovies()); }
  PizzaD topWithCheese() { return new Cheese(p.topWithCheese()); }
  int price() { return p.price() + 1; }
};

class Anchovy extends PizzaD {
  PizzaD p;
  Anchovy(PizzaD _p) { p = _p; }
  // ----------------------------
  PizzaD removeAnchovies() { return p.removeAnchovies(); }
  PizzaD topWithCheese() { return new Cheese(new Anchovy(p.topWithCheese())); }
  int price() { return (p.price()) + 2; }
};

class Main {
  static String result() {
    return "" + new Anchovy(new Cheese(new Crust())).topWithCheese().removeAnchovies().price();
  }
}

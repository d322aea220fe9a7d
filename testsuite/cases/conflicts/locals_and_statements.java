//@ fgj check
class Cat { String name; }
class Basket { Cat cat; }
class Home {
  written(Cat cat) {
    int count = cat.name;
    return count;
  }
  inferred(Cat cat) {
    var name = cat.name;
    var size = name.length();
    return new Basket(size);
  }
  find(known) {
    if (known) {
      return new Cat("Tom");
    }
    return "Felix";
  }
  fill() { return new Basket(find(true)); }
}

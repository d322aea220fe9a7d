interface IAT {
  int count();
  int countHelp();
  boolean wellFormed();
  boolean wellFormedHelp(int childYob);
  IAT younger(IAT other);
  IAT youngerHelp(IAT other, int otherYob);
  String name();
}

class Unknown implements IAT {
  Unknown() { }
  public int count() { return 0; }
  public int countHelp() { return 0; }
  public boolean wellFormed() { return true; }
  public boolean wellFormedHelp(int childYob) { return true; }
  public IAT younger(IAT other) { return other; }
  public IAT youngerHelp(IAT other, int otherYob) { return other; }
  public String name() { return "?"; }
}

class Person implements IAT {
  String name;
  int yob;
  IAT mom;
  IAT dad;

  Person(String name, int yob, IAT mom, IAT dad) {
    this.name = name;
    this.yob = yob;
    this.mom = mom;
    this.dad = dad;
  }

  public int count() { return this.mom.countHelp() + this.dad.countHelp(); }
  public int countHelp() { return 1 + this.count(); }
  public boolean wellFormed() {
    return this.mom.wellFormedHelp(this.yob)
        && this.dad.wellFormedHelp(this.yob);
  }
  public boolean wellFormedHelp(int childYob) { return this.yob <= childYob && this.wellFormed(); }
  public IAT younger(IAT other) { return other.youngerHelp(this, this.yob); }
  public IAT youngerHelp(IAT other, int otherYob) {
    if (this.yob > otherYob) { return this; }
    else { return other; }
  }
  public String name() { return this.name; }
}

class Main {
  static String result() {
    IAT nobody = new Unknown();
    IAT mom = new Person("Mia", 1960, nobody, nobody);
    IAT kid = new Person("Kim", 1990, mom, nobody);
    return kid.count() + " " + kid.wellFormed() + " " + mom.younger(kid).name();
  }
}

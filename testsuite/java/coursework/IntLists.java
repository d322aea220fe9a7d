// a list of integers
interface ILoInt {
  // how many numbers are in this list?
  int length();
  int sum();
  boolean contains(int n);
  ILoInt insert(int n);
  ILoInt sort();
  ILoInt append(ILoInt that);
  ILoInt reverseHelp(ILoInt acc);
  String show();
}

class MtLoInt implements ILoInt {
  MtLoInt() {}

  public int length() { return 0; }
  public int sum() { return 0; }
  public boolean contains(int n) { return false; }
  public ILoInt insert(int n) { return new ConsLoInt(n, this); }
  public ILoInt sort() { return this; }
  public ILoInt append(ILoInt that) { return that; }
  public ILoInt reverseHelp(ILoInt acc) { return acc; }
  public String show() { return ""; }
}

class ConsLoInt implements ILoInt {
  int first;
  ILoInt rest;

  ConsLoInt(int first, ILoInt rest) {
    this.first = first;
    this.rest = rest;
  }

  /* TEMPLATE:
   * ... this.first ...   -- int
   * ... this.rest ...    -- ILoInt
   */
  public int length() { return 1 + this.rest.length(); }
  public int sum() { return this.first + this.rest.sum(); }
  public boolean contains(int n) { return this.first == n || this.rest.contains(n); }

  public ILoInt insert(int n) {
    if (n <= this.first) {
      return new ConsLoInt(n, this);
    }
    else {
      return new ConsLoInt(this.first, this.rest.insert(n));
    }
  }

  public ILoInt sort() { return this.rest.sort().insert(this.first); }
  public ILoInt append(ILoInt that) { return new ConsLoInt(this.first, this.rest.append(that)); }
  public ILoInt reverseHelp(ILoInt acc) { return this.rest.reverseHelp(new ConsLoInt(this.first, acc)); }
  public String show() { return this.first + " " + this.rest.show(); }
}

class Main {
  static String result() {
    ILoInt list = new ConsLoInt(3, new ConsLoInt(1, new ConsLoInt(2, new MtLoInt())));
    return list.sort().show() + list.sum() + list.contains(2);
  }
}

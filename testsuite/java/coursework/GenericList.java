interface IPred<T> { boolean apply(T t); }
interface IFunc<A, R> { R apply(A a); }
interface IFunc2<A, B, R> { R apply(A a, B b); }

interface IList<T> {
  IList<T> filter(IPred<T> pred);
  <U> IList<U> map(IFunc<T, U> f);
  <U> U foldr(IFunc2<T, U, U> f, U base);
  int length();
}

class MtList<T> implements IList<T> {
  public IList<T> filter(IPred<T> pred) { return this; }
  public <U> IList<U> map(IFunc<T, U> f) { return new MtList<U>(); }
  public <U> U foldr(IFunc2<T, U, U> f, U base) { return base; }
  public int length() { return 0; }
}

class ConsList<T> implements IList<T> {
  T first;
  IList<T> rest;

  ConsList(T first, IList<T> rest) {
    this.first = first;
    this.rest = rest;
  }

  public IList<T> filter(IPred<T> pred) {
    if (pred.apply(this.first)) {
      return new ConsList<T>(this.first, this.rest.filter(pred));
    } else {
      return this.rest.filter(pred);
    }
  }

  public <U> IList<U> map(IFunc<T, U> f) {
    return new ConsList<U>(f.apply(this.first), this.rest.map(f));
  }

  public <U> U foldr(IFunc2<T, U, U> f, U base) {
    return f.apply(this.first, this.rest.foldr(f, base));
  }

  public int length() { return 1 + this.rest.length(); }
}

class IsShort implements IPred<String> {
  public boolean apply(String s) { return s.length() < 4; }
}

class Length implements IFunc<String, Integer> {
  public Integer apply(String s) { return s.length(); }
}

class Sum implements IFunc2<Integer, Integer, Integer> {
  public Integer apply(Integer a, Integer b) { return a + b; }
}

class Main {
  static String result() {
    IList<String> words = new ConsList<String>("to", new ConsList<String>("three", new MtList<String>()));
    return "" + words.filter(new IsShort()).map(new Length()).foldr(new Sum(), 0);
  }
}

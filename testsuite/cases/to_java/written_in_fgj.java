// Spellings and type arguments in FGJ's style become Java's.
//@ fgj infer --java
class List<T> { static nil() { return new List(); } add(T x) { return this; } size() { return 0; } 
  static two() { return nil().add(1).size(); }
  mk() { return new List(); }
  three() { return mk().add("a").size(); }
  Int four(Bool b, List<Int> l) { return this.mk<Int>().size() + mk<Bool>().size(); } }
class Main { static result() { return "" + List.two() + List.nil().three(); } }

//@ fgj check
class Safe {
  private final int code;
  Safe(int code) { this.code = code; }
  private hint() { return code / 10; }
  static of(code) { return new Safe(code); }
}
class Guest {
  field() { return Safe.of(1).code; }
  method(safe) { return safe.hint(); }
  onObject() { return Safe.of(1).of(2); }
  argument() { return Safe.of("1234"); }
}

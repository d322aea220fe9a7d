// These have the types that they have in Java's `Object`.
//@ fgj infer --java
class P { int x; P(int x) { this.x = x; }
  @Override public equals(o) { return true; }
  @Override public hashCode() { return x; }
  public toString() { throw new Error(); }
  fail(why) { throw new RuntimeException(why); }
  safe(n) { if (n < 0) { if (n < -5) return fail("x"); } { var k = 1; if (k > n) return k; } var k = 2; return k + n; } }
class Main { static result() { return "" + new P(1).safe(-1) + new P(1).safe(4) + new P(1).equals(2); } }

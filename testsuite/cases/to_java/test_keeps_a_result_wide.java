// With `Square unit()`, javac would refuse the test.
//@ fgj infer --java
interface Shape { }
interface Round { }
final class Square implements Shape { }
class Ring implements Shape, Round { }
class Main { static unit() { return new Square(); } static result() { return "" + (unit() instanceof Round); } }

//@ fgj check
import java.util.function.Function;
interface Shape { int area(); int sides(); }
interface Picker { <T> T pick(T a); }
class Frame { Shape shape; }
class Choice { Picker picker; }
class Rule { Function<String, Integer> measure; }
class Uses {
  notFunctional() { return new Frame(() -> 4); }
  generic() { return new Choice(a -> a); }
  arity() { return new Rule((a, b) -> 1); }
  parameter() { return new Rule((Integer n) -> n); }
  result() { return new Rule(text -> text); }
}

// Parser combinators made of lambdas, and a calculator made of them.
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

interface Reply<A> {
  <R> R match(BiFunction<A, String, R> accepted, Function<String, R> rejected);
}

final class Accepted<A> implements Reply<A> {
  private final A value;
  private final String rest;

  Accepted(A value, String rest) {
    this.value = value;
    this.rest = rest;
  }

  public <R> R match(BiFunction<A, String, R> accepted, Function<String, R> rejected) {
    return accepted.apply(value, rest);
  }
}

final class Rejected<A> implements Reply<A> {
  private final String expected;

  Rejected(String expected) {
    this.expected = expected;
  }

  public <R> R match(BiFunction<A, String, R> accepted, Function<String, R> rejected) {
    return rejected.apply(expected);
  }
}

interface Parser<A> {
  Reply<A> parse(String input);

  static <A> Parser<A> defer(Supplier<Parser<A>> later) {
    return input -> later.get().parse(input);
  }

  default <B> Parser<B> flatMap(Function<A, Parser<B>> next) {
    return input -> parse(input).match(
        (value, rest) -> next.apply(value).parse(rest),
        expected -> new Rejected<>(expected));
  }

  default <B> Parser<B> map(Function<A, B> f) {
    return flatMap(value -> new Constant<>(f.apply(value)));
  }

  default Parser<A> or(Parser<A> other) {
    return input -> {
      Reply<A> first = parse(input);
      return first instanceof Accepted ? first : other.parse(input);
    };
  }

  default <B> Parser<B> then(Parser<B> next) {
    return flatMap(ignored -> next);
  }

  default <B> Parser<A> skip(Parser<B> next) {
    return flatMap(value -> next.map(ignored -> value));
  }

  default <R> Parser<R> repeat(R start, BiFunction<R, A, R> step) {
    return flatMap(value -> repeat(step.apply(start, value), step)).or(new Constant<>(start));
  }

  default Parser<A> chain(Parser<BiFunction<A, A, A>> operator) {
    Parser<Function<A, A>> suffix = operator.flatMap(f -> map(b -> a -> f.apply(a, b)));
    return flatMap(first -> suffix.repeat(first, (left, extend) -> extend.apply(left)));
  }
}

final class Constant<A> implements Parser<A> {
  private final A value;

  Constant(A value) {
    this.value = value;
  }

  public Reply<A> parse(String input) {
    return new Accepted<>(value, input);
  }
}

final class Letter implements Parser<String> {
  private final String description;
  private final Predicate<String> allowed;

  Letter(String description, Predicate<String> allowed) {
    this.description = description;
    this.allowed = allowed;
  }

  static Parser<String> exactly(String symbol) {
    return new Letter(symbol, letter -> letter.equals(symbol));
  }

  public Reply<String> parse(String input) {
    if (input.isEmpty() || !allowed.test(input.substring(0, 1))) {
      return new Rejected<>(description);
    }
    return new Accepted<>(input.substring(0, 1), input.substring(1));
  }
}

interface Operator {
  int apply(int left, int right);
}

final class Calculator {
  Calculator() {
  }

  Parser<Integer> number() {
    Parser<String> digit = new Letter("digit", letter -> "0123456789".contains(letter));
    return digit.flatMap(first -> digit.repeat(first, (text, next) -> text.concat(next)))
        .map(text -> Integer.parseInt(text));
  }

  Parser<BiFunction<Integer, Integer, Integer>> operator(String symbol, Operator meaning) {
    return Letter.exactly(symbol).map(ignored -> (a, b) -> meaning.apply(a, b));
  }

  Parser<Integer> factor() {
    Parser<Integer> negated = Letter.exactly("-").then(Parser.defer(() -> factor())).map(n -> -n);
    Parser<Integer> inner = Parser.defer(() -> expression());
    return Letter.exactly("(").then(inner).skip(Letter.exactly(")")).or(negated).or(number());
  }

  Parser<Integer> term() {
    return factor().chain(operator("*", (a, b) -> a * b)
        .or(operator("/", (a, b) -> a / b))
        .or(operator("%", (a, b) -> a % b)));
  }

  Parser<Integer> expression() {
    return term().chain(operator("+", (a, b) -> a + b).or(operator("-", (a, b) -> a - b)));
  }

  String evaluate(String input) {
    return expression().parse(input).match(
        (value, rest) -> rest.isEmpty() ? "=" + value : "junk:" + rest,
        expected -> "expected:" + expected);
  }
}

class Main {
  static String result() {
    Calculator calculator = new Calculator();
    return calculator.evaluate("1+2*3")
        + " " + calculator.evaluate("(10-4-3)*-(2+12)")
        + " " + calculator.evaluate("100/7%4")
        + " " + calculator.evaluate("-7/2")
        + " " + calculator.evaluate("2*3)")
        + " " + calculator.evaluate("*");
  }
}

// Two visitors, an evaluator and a printer, over a small language with closures.
import java.util.function.BiFunction;
import java.util.function.Function;

interface Expr {
  <R> R accept(Visitor<R> visitor);
}

interface Visitor<R> {
  R number(int value);

  R variable(String name);

  R lambda(String parameter, Expr body);

  R call(Expr function, Expr argument);

  default R visit(Expr expr) {
    return expr.accept(this);
  }
}

interface Value {
  default Value apply(Value argument) {
    throw new IllegalArgumentException("not a function");
  }
}

interface Scope {
  Value lookup(String name);

  default Scope bind(String name, Value value) {
    return wanted -> wanted.equals(name) ? value : lookup(wanted);
  }
}

final class Num implements Expr, Value {
  final int value;

  Num(int value) {
    this.value = value;
  }

  public <R> R accept(Visitor<R> visitor) {
    return visitor.number(value);
  }
}

final class Variable implements Expr {
  private final String name;

  Variable(String name) {
    this.name = name;
  }

  public <R> R accept(Visitor<R> visitor) {
    return visitor.variable(name);
  }
}

final class Lambda implements Expr {
  private final String parameter;
  private final Expr body;

  Lambda(String parameter, Expr body) {
    this.parameter = parameter;
    this.body = body;
  }

  public <R> R accept(Visitor<R> visitor) {
    return visitor.lambda(parameter, body);
  }
}

final class Call implements Expr {
  private final Expr function, argument;

  Call(Expr function, Expr argument) {
    this.function = function;
    this.argument = argument;
  }

  public <R> R accept(Visitor<R> visitor) {
    return visitor.call(function, argument);
  }
}

final class Closure implements Value {
  private final Function<Value, Value> code;

  Closure(Function<Value, Value> code) {
    this.code = code;
  }

  @Override
  public Value apply(Value argument) {
    return code.apply(argument);
  }
}

final class Evaluator implements Visitor<Value> {
  private final Scope scope;

  Evaluator(Scope scope) {
    this.scope = scope;
  }

  public Value number(int value) {
    return new Num(value);
  }

  public Value variable(String name) {
    return scope.lookup(name);
  }

  public Value lambda(String parameter, Expr body) {
    return new Closure(argument -> new Evaluator(scope.bind(parameter, argument)).visit(body));
  }

  public Value call(Expr function, Expr argument) {
    return visit(function).apply(visit(argument));
  }
}

final class Printer implements Visitor<String> {
  Printer() {
  }

  public String number(int value) {
    return Integer.toString(value);
  }

  public String variable(String name) {
    return name;
  }

  public String lambda(String parameter, Expr body) {
    return "{" + parameter + "->" + visit(body) + "}";
  }

  public String call(Expr function, Expr argument) {
    return visit(function) + "(" + visit(argument) + ")";
  }
}

class Main {
  static Value primitive(BiFunction<Integer, Integer, Integer> f) {
    return new Closure(a -> new Closure(b -> new Num(f.apply(((Num) a).value, ((Num) b).value))));
  }

  static Expr let(String name, Expr value, Function<Expr, Expr> body) {
    return new Call(new Lambda(name, body.apply(new Variable(name))), value);
  }

  static String run(Expr program) {
    Scope empty = name -> {
      throw new IllegalArgumentException("unbound variable");
    };
    Scope prelude = empty.bind("add", primitive((a, b) -> a + b))
        .bind("mul", primitive((a, b) -> a * b));
    Value value = program.accept(new Evaluator(prelude));
    return value instanceof Num ? String.valueOf(((Num) value).value) : "closure";
  }

  static String result() {
    Expr f = new Variable("f");
    Expr twice = new Lambda("f", new Lambda("x", new Call(f, new Call(f, new Variable("x")))));
    Function<String, Function<Expr, Expr>> section = op -> n -> new Call(new Variable(op), n);
    Expr triple = section.apply("mul").apply(new Num(3));
    Expr power = let("t", twice, t -> new Call(new Call(new Call(t, t), triple), new Num(2)));
    Expr lexical = let("n", new Num(1), n ->
        let("g", new Lambda("y", new Call(section.apply("add").apply(n), new Variable("y"))), g ->
            let("n", new Num(100), shadow -> new Call(g, shadow))));
    return power.accept(new Printer()) + "=" + run(power) + " " + run(lexical) + " " + run(twice);
  }
}

// Each class is imported by name, since the program's own classes may hide those of java.lang.
import java.lang.Boolean;
import java.lang.Character;
import java.lang.Class;
import java.lang.Double;
import java.lang.Error;
import java.lang.IllegalAccessException;
import java.lang.Integer;
import java.lang.Long;
import java.lang.Math;
import java.lang.NumberFormatException;
import java.lang.OutOfMemoryError;
import java.lang.Runnable;
import java.lang.RuntimeException;
import java.lang.StackOverflowError;
import java.lang.StackTraceElement;
import java.lang.String;
import java.lang.StringBuilder;
import java.lang.StringIndexOutOfBoundsException;
import java.lang.SuppressWarnings;
import java.lang.System;
import java.lang.Thread;
import java.lang.UnsupportedOperationException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** Runs a program and prints its value as `fgj run` does, and helps the native classes. */
public final class Fgj {
  private Fgj() {}

  /** The FGJ name of a class that has another in Java. */
  @Retention(RetentionPolicy.RUNTIME)
  @interface Name {
    String value();
  }

  /** A value of a native class, whose toString is its literal. */
  interface Literal {}

  /** An exception that the program throws, and that is none of the JDK's usual ones. */
  public static final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What follows `throw new` in the program. */
    public final String name;

    Thrown(String name, String message) {
      super(message);
      this.name = name;
    }

    @java.lang.Override
    public String toString() {
      return getMessage() == null ? name : name + ": " + getMessage();
    }
  }

  /** FGJ loops by recursion, and the JVM has no tail calls. */
  private static final long STACK_BYTES = 1L << 30;

  static void run(Supplier<Object> program) {
    Runnable main = () -> {
      try {
        System.out.writeBytes((show(program.get()) + "\n").getBytes(StandardCharsets.UTF_8));
        System.out.flush();
      } catch (RuntimeException failure) {
        failure.setStackTrace(Arrays.stream(failure.getStackTrace()).limit(8)
            .toArray(StackTraceElement[]::new));
        failure.printStackTrace();
        System.exit(3);
      } catch (StackOverflowError | OutOfMemoryError limit) {
        System.err.println(limit);
        System.exit(4);
      }
    };
    new Thread(null, main, "main", STACK_BYTES).start();
  }

  static UnsupportedOperationException abstractCall(String method) {
    return new UnsupportedOperationException("the abstract method " + method + " was called");
  }

  /** Casts a value whose type Java has no name for to the type that its place needs. */
  @SuppressWarnings("unchecked")
  static <T> T as(Object value) {
    return (T) value;
  }

  /** A value as `fgj run` prints it. Does not recurse, as a list may be longer than the stack is deep. */
  public static String show(Object value) {
    StringBuilder text = new StringBuilder();
    Map<Class<?>, List<Field>> layouts = new HashMap<>();
    ArrayDeque<Object> pending = new ArrayDeque<>(List.of(value));
    while (!pending.isEmpty()) {
      Object next = pending.pop();
      if (next instanceof String || next instanceof Literal) {
        text.append(next);
        continue;
      }
      if (next.getClass().isSynthetic() || next.getClass().isAnonymousClass()) {
        text.append("<lambda>");
        continue;
      }
      Name name = next.getClass().getAnnotation(Name.class);
      text.append("new ").append(name == null ? next.getClass().getSimpleName() : name.value());
      text.append("(");
      pending.push(")");
      List<Field> fields = layouts.computeIfAbsent(next.getClass(), Fgj::fields);
      for (int position = fields.size() - 1; position >= 0; position--) {
        try {
          pending.push(fields.get(position).get(next));
        } catch (IllegalAccessException otherPackage) {
          throw new Error(otherPackage);
        }
        pending.push(position == 0 ? "" : ", ");
      }
    }
    return text.toString();
  }

  private static List<Field> fields(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (; type != null; type = type.getSuperclass()) {
      fields.addAll(0, List.of(type.getDeclaredFields()));
    }
    fields.forEach(field -> field.setAccessible(true));
    return fields;
  }

  static String literal(boolean value) {
    return String.valueOf(value);
  }

  static String literal(long value) {
    return String.valueOf(value);
  }

  /** Rounds to the fewest digits that read back as the value, which Double.toString may not. */
  static String literal(double value) {
    if (value == 0 || !Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = BigDecimal.ZERO;
    for (int digits = 1; Double.parseDouble(rounded.toString()) != value; digits++) {
      rounded = new BigDecimal(value).round(new MathContext(digits, RoundingMode.HALF_EVEN));
    }
    int exponent = rounded.precision() - rounded.scale() - 1;
    boolean isPlain = -7 <= exponent && exponent < 21;
    BigDecimal shown = isPlain ? rounded : rounded.scaleByPowerOfTen(-exponent);
    String digits = shown.stripTrailingZeros().toPlainString();
    return digits + (digits.contains(".") ? "" : ".0") + (isPlain ? "" : "e" + exponent);
  }

  static String literal(String value) {
    StringBuilder text = new StringBuilder("\"");
    for (char c : value.toCharArray()) {
      switch (c) {
        case '"', '\\' -> text.append('\\').append(c);
        case '\n' -> text.append("\\n");
        case '\r' -> text.append("\\r");
        case '\t' -> text.append("\\t");
        default -> text.append(
            Character.isISOControl(c) ? String.format("\\u%04x", (int) c) : c);
      }
    }
    return text.append('"').toString();
  }

  static String join(String... parts) {
    return String.join("", parts);
  }

  static int compareTo(boolean a, boolean b) {
    return Boolean.compare(a, b);
  }

  static int compareTo(long a, long b) {
    return Long.compare(a, b);
  }

  static int compareTo(double a, double b) {
    return Double.compare(a, b);
  }

  static int compareTo(String a, String b) {
    return Integer.signum(Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray()));
  }

  static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  static String slice(String text, long start, long end) {
    return text.substring(offset(text, start), offset(text, Math.max(start, end)));
  }

  static String substring(String text, long start, long end) {
    if (start < 0 || start > end || end > length(text)) {
      throw new StringIndexOutOfBoundsException(
          "begin " + start + ", end " + end + ", length " + length(text));
    }
    return slice(text, start, end);
  }

  static String substringFrom(String text, long start) {
    return substring(text, start, length(text));
  }

  private static int offset(String text, long position) {
    int length = length(text);
    int inside = (int) Math.max(0, Math.min(position, length));
    return length == text.length() ? inside : text.offsetByCodePoints(0, inside);
  }

  static int indexOf(String text, String part) {
    int offset = text.indexOf(part);
    return offset < 0 ? -1 : text.codePointCount(0, offset);
  }

  static boolean isEmpty(String text) {
    return text.isEmpty();
  }

  static boolean contains(String text, String part) {
    return text.contains(part);
  }

  static boolean startsWith(String text, String part) {
    return text.startsWith(part);
  }

  static boolean endsWith(String text, String part) {
    return text.endsWith(part);
  }

  static String toLowerCase(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  static String toUpperCase(String text) {
    return text.toUpperCase(Locale.ROOT);
  }

  static long parseInt(String text) {
    return Long.parseLong(text);
  }

  static boolean isInt(String text) {
    return text.matches("-?[0-9]+") && new BigInteger(text).bitLength() < Long.SIZE;
  }

  static boolean isDouble(String text) {
    return text.matches("-?([0-9]+(\\.[0-9]+)?([eE][+-]?[0-9]+)?|Infinity)|NaN");
  }

  static long toInt(String text) {
    return Long.parseLong(number(text, isInt(text)));
  }

  static double toDouble(String text) {
    return Double.parseDouble(number(text, isDouble(text)));
  }

  private static String number(String text, boolean isNumber) {
    if (!isNumber) {
      throw new NumberFormatException(literal(text) + " is not a number");
    }
    return text;
  }
}

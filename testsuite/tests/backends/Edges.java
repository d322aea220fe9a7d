import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** Prints a line for each expression of the classes Group0, Group1 and so on, which the test appends. */
abstract class Edges {
  /** Is null past the last expression. */
  abstract Object at(int position);

  public static void main(String[] args) throws ReflectiveOperationException {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    java.util.Locale.setDefault(java.util.Locale.ROOT);
    for (int number = 0; number < Integer.parseInt(args[0]); number++) {
      Edges group = (Edges) Class.forName("Group" + number).getDeclaredConstructor().newInstance();
      for (int position = 0; ; position++) {
        try {
          Object value = group.at(position);
          if (value == null) {
            break;
          }
          out.println(value instanceof String ? "\"" + value + "\"" : value);
        } catch (RuntimeException failure) {
          out.println("!" + failure.getClass().getSimpleName());
        }
      }
    }
  }
}

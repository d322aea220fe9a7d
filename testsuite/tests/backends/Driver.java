import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;

/** Runs the programs in the packages p0, p1 and so on, and prints a line for each. */
public class Driver {
  public static void main(String[] args) {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    Runnable all = () -> {
      for (int number = 0; number < Integer.parseInt(args[0]); number++) {
        out.println(ending("p" + number));
      }
    };
    new Thread(null, all, "programs", 1L << 30).start();
  }

  private static Object ending(String program) {
    try {
      Method value = Class.forName(program + ".FgjMain").getDeclaredMethod("value");
      Method show = Class.forName(program + ".Fgj").getDeclaredMethod("show", Object.class);
      value.setAccessible(true);
      show.setAccessible(true);
      return show.invoke(null, value.invoke(null));
    } catch (InvocationTargetException thrown) {
      String name = thrown.getCause().getClass().getSimpleName();
      return name.equals("Thrown") ? thrown.getCause().toString().split(":")[0] : name;
    } catch (ReflectiveOperationException missing) {
      return missing;
    }
  }
}

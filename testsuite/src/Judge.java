import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Answers each line "compile DIRECTORY" or "run DIRECTORY" with a line. */
public class Judge {
  static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();
  static final StandardJavaFileManager FILES = JAVAC.getStandardFileManager(null, null, null);

  public static void main(String[] args) throws Exception {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = requests.readLine()) != null; ) {
      String[] request = line.split(" ", 2);
      String answer = request[0].equals("run") ? run(request[1]) : compile(request[1]);
      System.out.println(answer.replace('\n', ' '));
    }
  }

  /** The first error, or nothing. */
  static String compile(String directory) {
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    List<String> options = List.of("-proc:none", "-nowarn", "-d", directory);
    var sources = FILES.getJavaFileObjects(new File(directory, "Program.java"));
    boolean isAccepted = JAVAC.getTask(null, FILES, found, options, null, sources).call();
    for (var error : found.getDiagnostics()) {
      if (error.getKind() == Diagnostic.Kind.ERROR) {
        return error.getCode() + ", line " + error.getLineNumber() + ": " + error.getMessage(null);
      }
    }
    return isAccepted ? "" : "javac has crashed";
  }

  /** The value of Main.result() as fgj prints it, or the class of the exception. */
  static String run(String directory) throws Exception {
    try (var loader = new URLClassLoader(new URL[] {new File(directory).toURI().toURL()})) {
      Method result = loader.loadClass("Main").getDeclaredMethod("result");
      result.setAccessible(true);
      return show(result.invoke(null));
    } catch (InvocationTargetException thrown) {
      return thrown.getCause().getClass().getSimpleName();
    } catch (LinkageError refused) {
      return refused.toString();
    }
  }

  static String show(Object value) throws IllegalAccessException {
    if (value instanceof String) return "\"" + value + "\"";
    if (value instanceof Number || value instanceof Boolean) return value.toString();
    if (value.getClass().isSynthetic()) return "<lambda>";
    List<String> fields = new ArrayList<>();
    for (Class<?> owner = value.getClass(); owner != null; owner = owner.getSuperclass()) {
      int position = 0;
      for (Field field : owner.getDeclaredFields()) {
        field.setAccessible(true);
        fields.add(position++, show(field.get(value)));
      }
    }
    return "new " + value.getClass().getSimpleName() + "(" + String.join(", ", fields) + ")";
  }
}

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;

/** Compiles with its arguments once for each line that it reads, and prints the nanoseconds. */
public class WarmJavac {
  public static void main(String[] args) throws IOException {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in));
    while (requests.readLine() != null) {
      long start = System.nanoTime();
      int status = javac.run(null, null, null, args);
      System.out.println(status == 0 ? System.nanoTime() - start : "rejected");
    }
  }
}

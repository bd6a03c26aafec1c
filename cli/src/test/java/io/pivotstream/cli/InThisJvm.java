package io.pivotstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.cli.console.Terminal;
import io.pivotstream.testing.Launched.Outcome;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;

/** Runs a command without the cost of a new JVM. */
public final class InThisJvm {
  private InThisJvm() {}

  public static Outcome run(Object... args) {
    return run(Map.of(), 0, null, args);
  }

  static Outcome runWith(Map<String, String> environment, Object... args) {
    return run(environment, 0, null, args);
  }

  static Outcome runOnTerminal(Object... args) {
    return run(Map.of(), 80, null, args);
  }

  /** With somebody at the keyboard, who types this. */
  static Outcome runTyping(String typed, Object... args) {
    return run(Map.of(), 0, new ByteArrayInputStream(typed.getBytes(UTF_8)), args);
  }

  private static Outcome run(
      Map<String, String> environment, int columns, InputStream keyboard, Object[] args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Invocation invocation = new Invocation(new Terminal(out, err, columns, keyboard), environment);
    int code =
        Main.run(invocation, Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Outcome(code, out.toString(UTF_8), err.toString(UTF_8));
  }
}

package io.pivotstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.testing.Launched.Outcome;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Map;

/** Runs a command without the cost of a new JVM. */
final class InThisJvm {
  private InThisJvm() {}

  static Outcome run(Object... args) {
    return run(Map.of(), 0, args);
  }

  static Outcome runWith(Map<String, String> environment, Object... args) {
    return run(environment, 0, args);
  }

  static Outcome runOnTerminal(Object... args) {
    return run(Map.of(), 80, args);
  }

  private static Outcome run(Map<String, String> environment, int columns, Object[] args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Invocation invocation = new Invocation(new Terminal(out, err, columns), environment);
    int code =
        Main.run(invocation, Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Outcome(code, out.toString(UTF_8), err.toString(UTF_8));
  }
}

package io.pivotstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a main class of the tests' class path in a JVM of its own, with a 256 MiB heap. */
public final class ChildJvm {
  private ChildJvm() {}

  /** Returns what it printed, which is also left in the directory, and fails if it did. */
  public static String run(Path directory, Duration timeout, List<String> mainAndArguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-Xmx256m", "-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path")));
    command.addAll(mainAndArguments);
    Path log = directory.resolve("output.txt");
    Process process =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(timeout.toSeconds(), TimeUnit.SECONDS)).as("finished").isTrue();
    } finally {
      process.destroyForcibly();
    }
    String output = new String(Files.readAllBytes(log), UTF_8);
    assertThat(process.exitValue())
        .as("%s", output.substring(Math.max(0, output.length() - 6000)))
        .isZero();
    return output;
  }
}

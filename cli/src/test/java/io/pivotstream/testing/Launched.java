package io.pivotstream.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A real process with a temporary directory of its own. Closing it kills it. */
public final class Launched implements AutoCloseable {
  /** The checkout's launcher. Tests run in the module's directory. */
  public static final Path PIVOTSTREAM = Path.of("../pivotstream").toAbsolutePath().normalize();

  /** The launcher of the JVM that runs the tests. */
  public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  private final Path files;
  private final Process process;

  /** How a command ended. */
  public record Outcome(int exitCode, String out, String err) {
    public Outcome succeeded() {
      assertThat(exitCode).as(err).isZero();
      return this;
    }

    /** Checks the exit code and that there is no result or stack trace, and gives the last line. */
    public String failedWith(int code) {
      assertThat(exitCode).as(err).isEqualTo(code);
      assertThat(out).isEmpty();
      assertThat(err).isNotBlank().doesNotContain("\tat ", "Exception");
      return err.lines().reduce((earlier, later) -> later).orElseThrow();
    }
  }

  private Launched(Path directory, Map<String, String> environment, List<String> command)
      throws IOException {
    files = Files.createTempDirectory(directory, "process");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectOutput(files.resolve("out").toFile())
            .redirectError(files.resolve("err").toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("PIVOTSTREAM_"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    builder.environment().put("TMPDIR", Files.createDirectory(files.resolve("tmp")).toString());
    builder.environment().putAll(environment);
    process = builder.start();
    process.getOutputStream().close();
  }

  /** Starts a command in a working directory, which also takes its output. */
  public static Launched start(Path directory, Map<String, String> environment, Object... command) {
    try {
      return new Launched(
          directory, environment, Arrays.stream(command).map(String::valueOf).toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a command to its end, and checks that it leaves no temporary file. */
  public static Outcome run(Path directory, Map<String, String> environment, Object... command) {
    try (Launched launched = start(directory, environment, command)) {
      Outcome outcome = launched.awaitExit();
      assertThat(launched.temporaryFiles()).isEmpty();
      return outcome;
    }
  }

  /** A loopback port that was free a moment ago. */
  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Process process() {
    return process;
  }

  /** Standard error so far. */
  public String err() {
    return read("err");
  }

  /** Waits until standard error has a match, and fails if the process ends without one. */
  public MatchResult awaitErr(String regex) {
    Pattern pattern = Pattern.compile(regex);
    await().atMost(TIMEOUT).until(() -> !process.isAlive() || pattern.matcher(err()).find());
    assertThat(err()).containsPattern(pattern);
    return pattern.matcher(err()).results().findFirst().orElseThrow();
  }

  public Outcome awaitExit() {
    process.onExit().orTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS).join();
    return new Outcome(process.exitValue(), read("out"), err());
  }

  /** Sends SIGTERM and waits. */
  public Outcome terminate() {
    process.destroy();
    return awaitExit();
  }

  public List<Path> temporaryFiles() {
    try (Stream<Path> entries = Files.list(files.resolve("tmp"))) {
      return entries.toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private String read(String name) {
    try {
      return Files.readString(files.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package io.pivotstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.testing.Launched;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** One process, from its start to its end, and what it has logged. */
final class Node implements AutoCloseable {
  private static final String LEAN_JVM =
      "-Xmx256m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData"
          + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote ";
  private static final int TIME_WIDTH = "00:00:00.000 ".length();

  final String name;
  final Path dataDir;

  private final Supplier<Launched> launcher;
  private final File log;
  private final List<String> lines = new ArrayList<>();
  private long bytesRead;
  private Launched launched;

  private Node(Path directory, String name, Path dataDir, Supplier<Launched> launcher) {
    this.name = name;
    this.dataDir = dataDir;
    this.log = directory.resolve(name + ".log").toFile();
    this.launcher = launcher;
    this.launched = launcher.get();
  }

  /** Starts a command of the command line. */
  static Node pivotstream(Path directory, String name, Path dataDir, List<Object> arguments) {
    List<Object> command = new ArrayList<>(List.of(Launched.PIVOTSTREAM));
    command.addAll(arguments);
    command.addAll(List.of("--data-dir", dataDir));
    Map<String, String> environment = Map.of("JAVA_OPTS", jvmOptions(name));
    return new Node(
        directory, name, dataDir, () -> Launched.start(directory, environment, command.toArray()));
  }

  /** Starts Kafka's own server. */
  static Node kafka(Path directory, String name, Path dataDir, Path properties) {
    List<Object> command = new ArrayList<>();
    command.add(Launched.JAVA);
    command.addAll(List.of(jvmOptions(name).split(" +")));
    command.add("-Djava.io.tmpdir=" + directory);
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), "kafka.Kafka", properties));
    return new Node(
        directory, name, dataDir, () -> Launched.start(directory, Map.of(), command.toArray()));
  }

  Launched launched() {
    return launched;
  }

  /**
   * Fails if the process has ended. The one excuse is that it was starting and found Kafka too
   * slow, as on a crowded machine; then it is started again, as a supervisor would.
   */
  void supervise() {
    if (!launched.process().isAlive()) {
      if (!launched.err().contains("Cannot reach Kafka")) {
        throw new AssertionError(name + " has exited: " + launched.err());
      }
      launched = launcher.get();
    }
  }

  /** Whether a line that starts so has been logged since {@link #forgetLog}. */
  boolean hasLogged(String start) {
    return lines().stream().anyMatch(line -> line.startsWith(start));
  }

  void forgetLog() {
    lines().clear();
  }

  Moment moment() {
    return lines().stream()
        .map(Moment::announcedBy)
        .flatMap(Optional::stream)
        .reduce(Moment.ELSEWHERE, (earlier, later) -> later);
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    launched.close();
  }

  private static String jvmOptions(String name) {
    return LEAN_JVM
        + System.getProperty("faults.jvm", "")
        + " -Dfaults.log="
        + name
        + " -Dlogback.configurationFile="
        + Node.class.getResource("logback.xml");
  }

  private List<String> lines() {
    long length = log.length();
    if (length > bytesRead) {
      byte[] news = new byte[(int) (length - bytesRead)];
      try (RandomAccessFile file = new RandomAccessFile(log, "r")) {
        file.seek(bytesRead);
        file.readFully(news);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      int whole = news.length;
      while (whole > 0 && news[whole - 1] != '\n') {
        whole--;
      }
      bytesRead += whole;
      new String(news, 0, whole, UTF_8)
          .lines()
          .forEach(line -> lines.add(line.substring(Math.min(TIME_WIDTH, line.length()))));
    }
    return lines;
  }
}

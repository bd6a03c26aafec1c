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

/** One process of the command line, from its start to its end, and what it has logged. */
final class Node implements AutoCloseable {
  private static final String LEAN_JVM =
      "-Xmx256m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData ";
  private static final int TIME_WIDTH = "00:00:00.000 ".length();

  final String name;
  final Path dataDir;
  final Launched launched;

  private final File log;
  private final List<String> lines = new ArrayList<>();
  private long bytesRead;

  Node(Path directory, String name, Path dataDir, List<Object> arguments) {
    this.name = name;
    this.dataDir = dataDir;
    this.log = directory.resolve(name + ".log").toFile();
    String options =
        LEAN_JVM
            + System.getProperty("faults.jvm", "")
            + " -Dfaults.log="
            + name
            + " -Dlogback.configurationFile="
            + Node.class.getResource("logback.xml");
    List<Object> command = new ArrayList<>(List.of(Launched.PIVOTSTREAM));
    command.addAll(arguments);
    command.addAll(List.of("--data-dir", dataDir));
    this.launched = Launched.start(directory, Map.of("JAVA_OPTS", options), command.toArray());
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

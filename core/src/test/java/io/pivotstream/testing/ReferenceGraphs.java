package io.pivotstream.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The public graphs in the directory that {@code REFERENCE_GRAPHS} names. Without that variable,
 * each method skips the test that calls it.
 */
public final class ReferenceGraphs {
  /** A row of {@code expected.tsv}, named by its path in the directory. */
  public record Graph(
      String name, Path path, long edges, long bestCost, boolean proven, long leidenCost) {}

  private ReferenceGraphs() {}

  /** A file in the directory, such as {@code graphs/ca-GrQc.txt}. */
  public static Path path(String name) {
    String directory = System.getenv("REFERENCE_GRAPHS");
    boolean present = directory != null && !directory.isBlank();
    String reason = "Skipped: set REFERENCE_GRAPHS to the directory of the reference graphs.";
    if (!present) {
      System.err.println(reason);
    }
    assumeTrue(present, reason);
    return Path.of(directory, name);
  }

  public static Graph get(String name) {
    return all().stream().filter(graph -> graph.name().equals(name)).findAny().orElseThrow();
  }

  public static List<Graph> all() {
    try {
      return Files.readAllLines(path("expected.tsv")).stream()
          .skip(1)
          .map(line -> line.split("\t"))
          .map(
              row ->
                  new Graph(
                      row[0],
                      path(row[0]),
                      Long.parseLong(row[1]),
                      Long.parseLong(row[2]),
                      row[3].equals("proven"),
                      Long.parseLong(row[4])))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

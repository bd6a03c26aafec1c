package io.pivotstream.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A public graph with the costs that others have reached on it: a row of {@code expected.tsv}.
 *
 * @param name its path below that file's directory
 * @param status {@code proven} if the best cost is the optimum, else {@code best-known}
 */
record ReferenceGraph(String name, Path path, long bestCost, String status, long leidenCost) {
  static final String TABLE = "expected.tsv";

  private static final List<String> COLUMNS = List.of("file", "best_cost", "status", "leiden_cost");

  /**
   * @throws UsageException if the table lacks a column or has a bad row
   */
  static List<ReferenceGraph> readAll(Path directory) throws IOException {
    List<String> lines = Files.readAllLines(directory.resolve(TABLE));
    List<String> header = lines.isEmpty() ? List.of() : List.of(lines.get(0).split("\t", -1));
    if (!header.containsAll(COLUMNS)) {
      throw new UsageException(TABLE + " needs the columns " + COLUMNS + ".");
    }
    return lines.stream()
        .skip(1)
        .filter(line -> !line.isBlank())
        .map(line -> parse(directory, header, line))
        .toList();
  }

  /** The graphs in $REFERENCE_GRAPHS whose paths contain one of the names, or all with none. */
  static List<ReferenceGraph> chosen(List<String> names) throws IOException {
    String directory = System.getenv("REFERENCE_GRAPHS");
    if (directory == null || !Files.isRegularFile(Path.of(directory, TABLE))) {
      throw new UsageException("Set REFERENCE_GRAPHS to the directory that holds " + TABLE + ".");
    }
    List<ReferenceGraph> all = readAll(Path.of(directory));
    for (String name : names) {
      if (all.stream().noneMatch(graph -> graph.name().contains(name))) {
        throw new UsageException("No file in " + TABLE + " has \"" + name + "\" in its path.");
      }
    }
    return all.stream()
        .filter(graph -> names.isEmpty() || names.stream().anyMatch(graph.name()::contains))
        .toList();
  }

  private static ReferenceGraph parse(Path directory, List<String> header, String line) {
    String[] row = line.split("\t", -1);
    try {
      String name = row[header.indexOf("file")];
      return new ReferenceGraph(
          name,
          directory.resolve(name),
          Long.parseLong(row[header.indexOf("best_cost")]),
          row[header.indexOf("status")],
          Long.parseLong(row[header.indexOf("leiden_cost")]));
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new UsageException(TABLE + " has a row that does not fit: " + line, e);
    }
  }

  /** Its folder and status, which say what it can be averaged with. */
  String kind() {
    return name.substring(0, name.lastIndexOf('/') + 1) + "* " + status;
  }

  /** How far a cost is above the best, in percent. */
  double gap(long cost) {
    return 100.0 * (double) (cost - bestCost) / (double) Math.max(1, bestCost);
  }
}

package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.files.GraphFile;
import io.pivotstream.files.InputException;
import io.pivotstream.files.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Reads one table of scored pairs as CSV and as Parquet, both written by DuckDB. */
@Command(name = "load", description = "Time and heap to read a table as CSV and as Parquet.")
final class LoadBenchmark implements Callable<Integer> {
  private static final int OUT_OF_HEAP = 3;

  @Option(
      names = "--rows",
      description = "Among a tenth as many vertices. Default: ${DEFAULT-VALUE}.")
  int rows = 10_000_000;

  @Option(names = "--text-ids", description = "Ids such as rec-17, in place of integers.")
  boolean textIds;

  @Option(
      names = "--heap",
      split = ",",
      description = "MiB to try, each in a new JVM. Default: ${DEFAULT-VALUE}.")
  List<Integer> heaps = List.of(1024);

  @Option(names = "--rounds", description = "The fastest read counts. Default: ${DEFAULT-VALUE}.")
  int rounds = 3;

  @Mixin Report report = new Report();

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    Path directory = Files.createTempDirectory("pivotstream-load");
    List<Path> files =
        Stream.of("table.csv", "snappy.parquet", "zstd.parquet").map(directory::resolve).toList();
    try {
      write(files);
      for (int heap : heaps) {
        measure(files, heap);
      }
    } finally {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
      Files.delete(directory);
    }
    report.note(
        "Each file has %,d rows. A file with no time did not fit in that heap.".formatted(rows));
    report.print("file");
    return 0;
  }

  /** The files take turns, so that a slow minute is not one file's alone. */
  private void measure(List<Path> files, int heap) throws IOException, InterruptedException {
    Map<Path, Double> fastest = new HashMap<>();
    for (int round = 0; round < rounds; round++) {
      for (Path file : files) {
        System.err.println(file.getFileName());
        load(file, heap).ifPresent(seconds -> fastest.merge(file, seconds, Math::min));
      }
    }
    for (Path file : files) {
      String row = "%s in %d MiB".formatted(file.getFileName(), heap);
      report.add(row, "file MB", (double) Files.size(file) / 1e6);
      Double seconds = fastest.get(file);
      if (seconds != null) {
        report.add(row, "seconds", seconds);
      }
    }
  }

  private void write(List<Path> files) throws SQLException {
    String id =
        (textIds ? "concat('rec-', %s)" : "(%s)::BIGINT")
            .formatted("hash(i * 2 + %d) %% " + Math.max(2, rows / 10));
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duckDb.createStatement()) {
      statement.execute(
          "CREATE TABLE pairs AS SELECT %s AS u, %s AS v, (1 + hash(i, 2) %% 1000) / 1000 AS score FROM range(%d) t(i)"
              .formatted(id.formatted(0), id.formatted(1), rows));
      statement.execute("COPY pairs TO '%s' (HEADER)".formatted(files.get(0)));
      statement.execute("COPY pairs TO '%s' (COMPRESSION snappy)".formatted(files.get(1)));
      statement.execute("COPY pairs TO '%s' (COMPRESSION zstd)".formatted(files.get(2)));
    }
  }

  /** Empty if the file does not fit. */
  private static OptionalDouble load(Path file, int heap) throws IOException, InterruptedException {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap + "m",
                "-cp",
                System.getProperty("java.class.path"),
                LoadBenchmark.class.getName(),
                file.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String seconds = new String(child.getInputStream().readAllBytes(), UTF_8);
    return child.waitFor() == OUT_OF_HEAP
        ? OptionalDouble.empty()
        : OptionalDouble.of(Double.parseDouble(seconds));
  }

  /** Reads one file, and prints the seconds that it took. */
  public static void main(String[] args) {
    long start = System.nanoTime();
    try {
      GraphFile.read(Path.of(args[0]), ReadOptions.DEFAULT);
    } catch (InputException e) {
      System.err.println(e.getMessage());
      System.exit(OUT_OF_HEAP);
    }
    System.out.print((double) (System.nanoTime() - start) / 1e9);
  }
}

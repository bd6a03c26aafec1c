package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.ScoredEdges;
import io.pivotstream.files.Score;
import io.pivotstream.local.LocalGraph;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.zip.GZIPInputStream;

/**
 * A matcher's scored pairs with the true entities: {@code NAME.pairs.csv.gz}, with rows of u, v and
 * a score from 0 to 1, and {@code NAME.truth.csv.gz}, with rows of vertex and entity.
 */
record MatchSet(String name, boolean probabilities, ScoredEdges edges, Map<String, String> truth) {
  /** The sets in $REFERENCE_GRAPHS/matches whose name contains one of these, or all of them. */
  static List<MatchSet> read(List<String> names) throws IOException {
    Path directory =
        Path.of(Objects.requireNonNullElse(System.getenv("REFERENCE_GRAPHS"), ""), "matches");
    Path table = directory.resolve(ReferenceGraph.TABLE);
    if (!Files.isRegularFile(table)) {
      throw new UsageException(
          "Set REFERENCE_GRAPHS to the directory that holds matches/" + ReferenceGraph.TABLE + ".");
    }
    List<MatchSet> sets = new ArrayList<>();
    for (String line : Files.readAllLines(table).stream().skip(1).toList()) {
      String[] row = line.split("\t", -1);
      if (row.length > 1 && (names.isEmpty() || names.stream().anyMatch(row[0]::contains))) {
        sets.add(read(directory, row[0], row[1].equals("probability")));
      }
    }
    if (sets.isEmpty()) {
      throw new UsageException(table + " names no such set.");
    }
    return sets;
  }

  private static MatchSet read(Path directory, String name, boolean probabilities)
      throws IOException {
    Map<String, String> truth = new LinkedHashMap<>();
    rows(directory.resolve(name + ".truth.csv.gz"), 2).forEach(row -> truth.put(row[0], row[1]));
    ScoredEdges edges = new ScoredEdges();
    Path pairs = directory.resolve(name + ".pairs.csv.gz");
    for (String[] row : rows(pairs, 3)) {
      try {
        edges.add(row[0].getBytes(UTF_8), row[1].getBytes(UTF_8), Double.parseDouble(row[2]));
      } catch (NumberFormatException e) {
        throw new UsageException(pairs + " has a score that is no number: " + row[2], e);
      }
    }
    return new MatchSet(name, probabilities, edges, truth);
  }

  /** A graph of the pairs that score at least {@code minScore}. */
  LocalGraph load(LocalGraph.Builder builder, double minScore) {
    LocalGraph graph = builder.build();
    for (int edge = 0; edge < edges.size(); edge++) {
      if (edges.score(edge) >= minScore) {
        graph.apply(/* remove= */ false, edges.u(edge), edges.v(edge), edges.score(edge));
      }
    }
    return graph;
  }

  double f1(Map<String, String> labels) {
    return Score.pairwise(labels, truth).f1();
  }

  /** The truth about one of two random halves of the entities. */
  Map<String, String> half(boolean first, long seed) {
    List<String> entities = new ArrayList<>(truth.values().stream().distinct().toList());
    Collections.shuffle(entities, new Random(seed));
    Set<String> firstHalf = new HashSet<>(entities.subList(0, entities.size() / 2));
    Map<String, String> half = new LinkedHashMap<>(truth);
    half.values().removeIf(entity -> firstHalf.contains(entity) != first);
    return half;
  }

  private static List<String[]> rows(Path file, int columns) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new UsageException(file + " is missing.");
    }
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      List<String[]> rows =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .skip(1)
              .map(line -> line.split(",", -1))
              .toList();
      if (rows.stream().anyMatch(row -> row.length != columns)) {
        throw new UsageException(file + " must have " + columns + " columns in every row.");
      }
      return rows;
    }
  }
}

package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.ScoredEdges;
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
import java.util.Random;
import java.util.Set;
import java.util.zip.GZIPInputStream;

/**
 * A matcher's scored pairs with the true entities: {@code NAME.pairs.csv.gz}, with rows of u, v and
 * a score from 0 to 1, and {@code NAME.truth.csv.gz}, with rows of vertex and entity.
 */
record MatchSet(ScoredEdges edges, Map<String, String> truth) {
  static MatchSet read(Path directory, String name) throws IOException {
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
    return new MatchSet(edges, truth);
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

package io.pivotstream.clustering.graph;

import io.pivotstream.sketch.Scores;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Counts anomalies, and puts the first few of each kind into words. */
final class AnomalyLog {
  static final int EXAMPLES_OF_A_KIND = 3;

  private final VertexTable vertices;
  private final Kind repeated = new Kind();
  private final Kind negative = new Kind();
  private final Kind unrecovered = new Kind();
  private final Kind unmatched = new Kind();
  private final Kind collisions = new Kind();

  AnomalyLog(VertexTable vertices) {
    this.vertices = vertices;
  }

  /** Here and below, a {@code neighbour} of -1 is one that is no vertex. */
  void miscount(int vertex, int neighbour, long count) {
    if (count > 0) {
      repeated.add(() -> edge(vertex, neighbour) + " was added " + count + " times.");
    } else {
      negative.add(
          () ->
              edge(vertex, neighbour)
                  + " was removed "
                  + (count == -1 ? "once" : -count + " times")
                  + " more than it was added.");
    }
  }

  /** As {@link #miscount(int, int, long)}, for one score of a weighted graph's edge. */
  void miscount(int vertex, int neighbour, int score, long count) {
    if (count > 0 || neighbour < 0) {
      miscount(vertex, neighbour, count);
    } else {
      negative.add(
          () ->
              edge(vertex, neighbour)
                  + " was removed with score "
                  + Scores.value(score)
                  + " more often than it was added with it. A removal must repeat the score of its add.");
    }
  }

  void lowerScore(int vertex, int neighbour, int score, int highest) {
    repeated.add(
        () ->
            "%s was added with scores %s and %s, and the highest counts. To replace a score, remove the old one, or use --edges set."
                .formatted(edge(vertex, neighbour), Scores.value(score), Scores.value(highest)));
  }

  void inDoubt(int vertex, int one, int another) {
    collisions.add(
        () ->
            "An edge of %s is left out: the fingerprints of %s and %s are too close to tell which it leads to."
                .formatted(name(vertex), name(one), name(another)));
  }

  void unrecovered(int vertex) {
    unrecovered.add(
        () ->
            "The neighbours of "
                + name(vertex)
                + " could not be recovered: edges that it never had were removed.");
  }

  void unmatched(int vertex, int neighbour) {
    unmatched.add(() -> edge(vertex, neighbour) + " is reported by " + name(vertex) + " alone.");
  }

  Anomalies toAnomalies() {
    return new Anomalies(
        repeated.count,
        negative.count,
        unrecovered.count,
        unmatched.count,
        collisions.count,
        Stream.of(repeated, negative, unrecovered, unmatched, collisions)
            .flatMap(kind -> kind.examples.stream())
            .toList());
  }

  private String edge(int vertex, int neighbour) {
    return "The edge between " + name(vertex) + " and " + name(neighbour);
  }

  private String name(int vertex) {
    return vertex < 0 ? "an unknown vertex" : '"' + vertices.id(vertex) + '"';
  }

  private static final class Kind {
    private final List<String> examples = new ArrayList<>();
    private long count;

    void add(Supplier<String> example) {
      if (count++ < EXAMPLES_OF_A_KIND) {
        examples.add(example.get());
      }
    }
  }
}

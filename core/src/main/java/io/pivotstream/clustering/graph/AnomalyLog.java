package io.pivotstream.clustering.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Counts anomalies, and puts the first few of each kind into words. */
final class AnomalyLog {
  private static final int EXAMPLES_OF_A_KIND = 3;

  private final VertexTable vertices;
  private final Kind repeated = new Kind();
  private final Kind negative = new Kind();
  private final Kind unrecovered = new Kind();
  private final Kind unmatched = new Kind();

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
        Stream.of(repeated, negative, unrecovered, unmatched)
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

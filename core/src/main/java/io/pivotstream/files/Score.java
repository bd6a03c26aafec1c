package io.pivotstream.files;

import io.pivotstream.files.edges.SuspiciousIds;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.input.Excerpt;
import io.pivotstream.schemas.Summary;
import io.pivotstream.tuning.Pairwise;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How good a labelling is, counted over the whole graph. Precision, recall and f1 are null without
 * a truth.
 *
 * @param cost the sum of the next two
 * @param cutEdges edges between clusters
 * @param missingEdges pairs inside a cluster that have no edge
 * @param vertices those that are labelled
 * @param objective null where every disagreement costs 1
 */
public record Score(
    long cost,
    long cutEdges,
    long missingEdges,
    int vertices,
    long edges,
    int clusters,
    @Nullable Double precision,
    @Nullable Double recall,
    @Nullable Double f1,
    Summary.@Nullable Objective objective) {

  public Score withObjective(Summary.Objective objective) {
    return new Score(
        cost, cutEdges, missingEdges, vertices, edges, clusters, precision, recall, f1, objective);
  }

  /**
   * Scores the labels. A labelled vertex that the graph lacks is one with no edge. A change file
   * stands for the edges that it adds more often than it removes.
   *
   * @param notices told of the vertices that only some of the files have
   * @throws InputException if a vertex that has an edge has no label, or the truth is about other
   *     vertices altogether
   */
  public static Score of(
      GraphFile file, LabelFile labels, @Nullable LabelFile truth, Consumer<String> notices) {
    GraphFile graph = file.finalEdges(false);
    List<@Nullable String> clusters = new ArrayList<>(graph.vertexCount());
    long strangers = labels.size();
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      clusters.add(labels.clusterOf(graph.id(vertex)));
      strangers -= clusters.get(vertex) == null ? 0 : 1;
    }
    long inside = 0;
    for (int i = 0; i < graph.size(); i++) {
      String cluster = clusters.get(graph.u(i));
      String other = clusters.get(graph.v(i));
      if (cluster == null || other == null) {
        throw unlabelled(graph, labels, cluster == null ? graph.u(i) : graph.v(i));
      }
      inside += cluster.equals(other) ? 1 : 0;
    }
    note(notices, strangers, "labelled but not in the graph, and so without edges");
    Pairwise pairwise = truth == null ? null : compare(labels, truth, notices);
    Map<String, Long> sizes = new HashMap<>();
    labels.toMap().values().forEach(cluster -> sizes.merge(cluster, 1L, Long::sum));
    long cut = graph.size() - inside;
    long missing = pairs(sizes.values()) - inside;
    return new Score(
        cut + missing,
        cut,
        missing,
        labels.size(),
        graph.size(),
        sizes.size(),
        pairwise == null ? null : pairwise.precision(),
        pairwise == null ? null : pairwise.recall(),
        pairwise == null ? null : pairwise.f1(),
        null);
  }

  /** Compares over the truth's vertices. One of those that has no label is a cluster of its own. */
  public static Pairwise pairwise(Map<String, String> labels, Map<String, String> truth) {
    Map<String, Long> entities = new HashMap<>();
    Map<String, Long> clusters = new HashMap<>();
    Map<List<String>, Long> overlaps = new HashMap<>();
    truth.forEach(
        (vertex, entity) -> {
          entities.merge(entity, 1L, Long::sum);
          String cluster = labels.get(vertex);
          if (cluster != null) {
            clusters.merge(cluster, 1L, Long::sum);
            overlaps.merge(List.of(cluster, entity), 1L, Long::sum);
          }
        });
    long right = pairs(overlaps.values());
    long claimed = pairs(clusters.values());
    long wanted = pairs(entities.values());
    return Pairwise.of(right, claimed, wanted);
  }

  /**
   * Checks that a truth can tell one clustering of this graph from another.
   *
   * @param notices told of the vertices that only one of the files has
   * @throws InputException if the truth is about other vertices, or pairs none of the graph's
   */
  public static void checkTruth(GraphFile graph, LabelFile truth, Consumer<String> notices) {
    Set<String> vertices = new HashSet<>(graph.ids());
    int shared = shared(truth, vertices, graph.name(), notices);
    long entities =
        vertices.stream().map(truth::clusterOf).filter(Objects::nonNull).distinct().count();
    if (entities == shared) {
      throw new InputException(
          truth.name(),
          "no two vertices of "
              + graph.name()
              + " have the same entity. Label all records of some entities, with the vertex before its entity.");
    }
    note(notices, truth.size() - shared, "in the truth but not in the graph, and so each alone");
    note(
        notices,
        vertices.size() - shared,
        "in the graph but not in the truth, and so not compared");
  }

  private static Pairwise compare(LabelFile labels, LabelFile truth, Consumer<String> notices) {
    int shared = shared(truth, labels.toMap().keySet(), labels.name(), notices);
    if (new HashSet<>(truth.toMap().values()).size() == truth.size()) {
      notices.accept(
          "No two vertices of the truth have the same entity, so recall is 1 for any labels.");
    }
    note(notices, truth.size() - shared, "in the truth but not labelled, and so each alone");
    note(notices, labels.size() - shared, "labelled but not in the truth, and so not compared");
    return pairwise(labels.toMap(), truth.toMap());
  }

  /** How many of another file's vertices the truth has, which must be some. */
  private static int shared(
      LabelFile truth, Set<String> vertices, String file, Consumer<String> notices) {
    if (truth.size() == 0) {
      throw new InputException(truth.name(), "the file has a header but no labels.");
    }
    List<String> absent =
        truth.toMap().keySet().stream().filter(id -> !vertices.contains(id)).toList();
    String twin = SuspiciousIds.lookalike(absent, vertices);
    if (twin != null) {
      notices.accept(twin);
    }
    if (absent.size() == truth.size()) {
      throw new InputException(
          truth.name(),
          "none of its vertices is in " + file + ". Put the vertex before its entity.");
    }
    return truth.size() - absent.size();
  }

  private static InputException unlabelled(GraphFile graph, LabelFile labels, int vertex) {
    String id = graph.id(vertex);
    String twin = SuspiciousIds.lookalike(List.of(id), labels.toMap().keySet());
    return new InputException(
        labels.name(),
        Excerpt.quote(id)
            + " has an edge in "
            + graph.name()
            + " but no label. "
            + (twin != null
                ? twin + " Save both files in one way."
                : "Label every such vertex, and read the graph with the options that it was clustered with."));
  }

  private static void note(Consumer<String> notices, long vertices, String state) {
    if (vertices > 0) {
      notices.accept(
          LineCount.count(vertices, "vertex") + (vertices == 1 ? " is " : " are ") + state + ".");
    }
  }

  private static long pairs(Collection<Long> sizes) {
    return sizes.stream().mapToLong(size -> size * (size - 1) / 2).sum();
  }
}

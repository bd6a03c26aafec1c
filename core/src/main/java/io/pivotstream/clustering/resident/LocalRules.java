package io.pivotstream.clustering.resident;

import static io.pivotstream.clustering.resident.ResidentGraph.NONE;

import io.pivotstream.clustering.rules.DistinctSources;
import io.pivotstream.clustering.rules.RuleSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What rules and distinct sources ask of single vertices, without a pass over all the rules. */
record LocalRules(ResidentGraph graph, RuleSet rules, DistinctSources sources) {
  private static final int[] NOBODY = {};

  /** Whether a {@code same} rule keeps the vertex in the graph, edge or no edge. */
  boolean keeps(int vertex) {
    return group(vertex).length > 1;
  }

  /** The vertex and all that must share its cluster. */
  int[] group(int vertex) {
    List<String> ids = rules.size() == 0 ? List.of() : rules.group(graph.id(vertex));
    return ids.size() < 2 ? new int[] {vertex} : ids.stream().mapToInt(this::number).toArray();
  }

  /** The vertices of the graph that {@code different} rules about this one name. */
  int[] apartFrom(int vertex) {
    return rules.size() == 0
        ? NOBODY
        : rules.apartFrom(graph.id(vertex)).stream()
            .mapToInt(this::number)
            .filter(other -> other != NONE && (graph.hasEdges(other) || keeps(other)))
            .toArray();
  }

  /** The vertex's source if that is distinct, or else null. */
  @Nullable String sourceOf(int vertex) {
    return sources.isEmpty() ? null : sources.sourceOf(graph.id(vertex));
  }

  private int number(String id) {
    return graph.vertices.find(graph.ranking().fingerprint(id));
  }
}

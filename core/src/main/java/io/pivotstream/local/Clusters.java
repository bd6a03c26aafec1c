package io.pivotstream.local;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.review.CloseCall;
import io.pivotstream.clustering.review.ReviewQueue;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.Summary;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What one call of {@link LocalGraph#cluster} found. Later changes to the graph leave it alone. */
public final class Clusters {
  private final String run;
  private final Options options;
  private final RuleSet rules;
  private final Internals internals;

  /** Not API: what the command line needs for its summary and details. */
  public record Internals(
      SparseGraph graph,
      Solution solution,
      long stateBytes,
      long selfLoops,
      List<String> collisions,
      Duration gatherTime,
      Duration solveTime) {}

  Clusters(String run, Options options, RuleSet rules, Internals internals) {
    this.options = options;
    this.rules = rules;
    this.run = run;
    this.internals = internals;
  }

  /** The id of the vertex's cluster, or null if there was no such vertex. */
  public @Nullable String clusterOf(String vertex) {
    Labelling labelling = internals.solution().labelling();
    int index = labelling.indexOf(internals.graph().ranking().fingerprint(vertex));
    return index < 0 ? null : Labelling.clusterId(labelling.cluster(index));
  }

  /** A new map of every vertex to its cluster's id, sorted by vertex. */
  public Map<String, String> labels() {
    Labelling labelling = internals.solution().labelling();
    Map<String, String> labels = new TreeMap<>();
    for (int vertex = 0; vertex < labelling.size(); vertex++) {
      labels.put(labelling.id(vertex), Labelling.clusterId(labelling.cluster(vertex)));
    }
    return labels;
  }

  /** The number of clusters. */
  public int count() {
    return internals.solution().clusters();
  }

  public Summary.Cost cost() {
    return internals.solution().cost();
  }

  /** Null if the graph is not weighted and a missing pair costs 1, which makes it the cost. */
  public Summary.@Nullable Objective objective() {
    return internals.solution().objective();
  }

  /** How many rules were applied and set aside. Null if there were none. */
  public Summary.@Nullable Rules rules() {
    return rules.summary();
  }

  /** At most this many of the decisions that were closest, for a person to settle with rules. */
  public List<CloseCall> review(int limit) {
    return ReviewQueue.of(
        internals.graph(), internals.solution().labelling(), options, rules, limit);
  }

  /** Gives each label that differs from the call before, and null for a vertex that is gone. */
  public void forEachChange(BiConsumer<String, @Nullable Label> sink) {
    internals.solution().forEachChange(run, sink);
  }

  /** The clusters that were created, split, merged or dissolved since the call before. */
  public List<ClusterEvent> events() {
    List<ClusterEvent> events = new ArrayList<>();
    internals.solution().forEachEvent(run, events::add);
    return events;
  }

  /** A few repeated edges, false removals and the like, in words. Empty for a clean stream. */
  public List<String> anomalies() {
    List<String> examples = new ArrayList<>(internals.collisions());
    examples.addAll(internals.graph().anomalies().examples());
    return examples;
  }

  /** Not API. */
  public Internals internals() {
    return internals;
  }
}

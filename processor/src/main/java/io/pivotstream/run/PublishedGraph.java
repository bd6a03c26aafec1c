package io.pivotstream.run;

import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.run.rules.RuleBook;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The published labels beside the graph, as queries read them. Valid only inside {@link
 * Coordinator#read}.
 *
 * <p>A coordinator that has made no run yet gathers the graph as it is now, so some vertices may
 * then have edges and no label, or a label and no edge.
 *
 * @param run the last run or update that succeeded
 * @param options those that it was made with
 * @param rules those that it obeyed
 * @param offsets its cut; empty if another coordinator made it
 * @param storage for work on the graph that needs much room
 */
public record PublishedGraph(
    String run,
    ResidentGraph graph,
    Options options,
    RuleBook.Version rules,
    Map<Integer, Long> offsets,
    Storage storage) {

  /** Whether the labels take in the edges topic below these offsets. */
  public boolean coversEdges(Map<Integer, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> offsets.getOrDefault(end.getKey(), 0L) >= end.getValue());
  }

  /**
   * Whether the labels obey the rules below an offset of the topic with this id, and of no earlier
   * one.
   */
  public boolean coversRules(@Nullable String topicId, long end) {
    return end == 0 || (rules.offset() >= end && Objects.equals(rules.topicId(), topicId));
  }

  /** A copy that lasts as long as {@code into} does. */
  public Snapshot toSnapshot(Storage into) {
    return new Snapshot(run, graph.toSparseGraph(into), graph.labelling(into), options, rules);
  }
}

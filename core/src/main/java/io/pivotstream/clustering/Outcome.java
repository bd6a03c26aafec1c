package io.pivotstream.clustering;

import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.Label;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a run or an update has to publish. */
public interface Outcome {
  SummaryFigures figures();

  /** Gives each changed label with its vertex id, and null for a vertex that is gone. */
  void forEachChange(String runId, BiConsumer<String, @Nullable Label> sink);

  /**
   * Gives one {@code created} or {@code split} event for each cluster id that is new, and names
   * each retired id in one {@code merged} or {@code dissolved} event.
   *
   * <ul>
   *   <li>{@code created}: all of the new cluster's vertices are new. {@code from} is empty.
   *   <li>{@code split}: {@code from} is the earlier cluster that the new one overlaps most, whose
   *       id went to another.
   *   <li>{@code merged}: the cluster keeps its id, and has more than half of the remaining
   *       vertices of each other cluster in {@code from}, which are retired. Past 10,000 of them it
   *       gets several events.
   *   <li>{@code dissolved}: the cluster is retired in any other way. {@code from} is the cluster
   *       itself, and its size is 0.
   * </ul>
   */
  void forEachEvent(String runId, Consumer<ClusterEvent> sink);
}

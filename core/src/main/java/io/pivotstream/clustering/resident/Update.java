package io.pivotstream.clustering.resident;

import io.pivotstream.clustering.ClusterIds;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Outcome;
import io.pivotstream.clustering.SummaryFigures;
import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.Method;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link UpdateSolver} has done to the labels. It is in the graph already.
 *
 * @param changes to the labels, and to the hashes that the next run compares
 * @param method of the last full run, which the next one goes by, as it does by {@code effort}
 */
public record Update(
    SummaryFigures figures,
    List<Change> changes,
    ClusterIds clusterIds,
    Method method,
    Effort effort)
    implements Outcome {
  /** The cluster of a vertex that is new, or gone. */
  public static final long NO_CLUSTER = -1;

  /** One vertex's entry in the {@link Labelling}, and the cluster that it had before. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Change(long fingerprint, byte[] id, long hash, long before, long cluster) {
    boolean relabels() {
      return before != cluster;
    }
  }

  @Override
  public void forEachChange(String runId, BiConsumer<String, @Nullable Label> sink) {
    for (Change change : changes) {
      if (change.relabels()) {
        String id = new String(change.id(), StandardCharsets.UTF_8);
        String before = change.before() == NO_CLUSTER ? null : Labelling.clusterId(change.before());
        sink.accept(
            id,
            change.cluster() == NO_CLUSTER
                ? null
                : new Label(id, Labelling.clusterId(change.cluster()), before, runId));
      }
    }
  }

  @Override
  public void forEachEvent(String runId, Consumer<ClusterEvent> sink) {
    clusterIds.forEachEvent(runId, sink);
  }
}

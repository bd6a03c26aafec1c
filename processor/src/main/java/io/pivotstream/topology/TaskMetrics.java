package io.pivotstream.topology;

import io.pivotstream.input.Excerpt;
import io.pivotstream.schemas.Reject;
import io.pivotstream.topology.cuts.SetAnomalies;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What this instance's tasks have done since it started, for metrics and progress. Work that is
 * rolled back and done again is counted again. The first anomaly of each kind is logged.
 */
public final class TaskMetrics {
  private static final Logger LOG = LoggerFactory.getLogger(TaskMetrics.class);

  private final LongAdder records = new LongAdder();
  private final Map<Integer, Long> bytesByPartition = new ConcurrentHashMap<>();
  private final Map<Integer, Long> offsetsByRouter = new ConcurrentHashMap<>();
  private final Set<Integer> routers = ConcurrentHashMap.newKeySet();
  private final AtomicLong rejects = new AtomicLong();
  private final AtomicLong unmatchedRemovals = new AtomicLong();
  private final AtomicLong unkeyedRecords = new AtomicLong();

  private final Supplier<Optional<String>> pause;

  public TaskMetrics() {
    this(Optional::empty);
  }

  /** {@code pause} answers {@link #whyPaused}. */
  public TaskMetrics(Supplier<Optional<String>> pause) {
    this.pause = pause;
  }

  /** Why a router here is given no records, if a schema registry is the cause. */
  public Optional<String> whyPaused() {
    return pause.get();
  }

  /** Records read from the edges topic, rejected ones included. */
  public long recordsRead() {
    return records.sum();
  }

  /** Records of the edges, control and rules topics that were rejected. */
  public long recordsRejected() {
    return rejects.get();
  }

  /** See {@link SetAnomalies#unmatchedRemovals}. */
  public long unmatchedRemovals() {
    return unmatchedRemovals.get();
  }

  /** See {@link SetAnomalies#unkeyedRecords}. */
  public long unkeyedRecords() {
    return unkeyedRecords.get();
  }

  /** The pages and pending half-edges of the vertex tasks that run here. */
  public long stateBytes() {
    return bytesByPartition.values().stream().mapToLong(Long::longValue).sum();
  }

  /** For each router that has run here, the offset after the last record that it read here. */
  public Map<Integer, Long> routerOffsets() {
    return Map.copyOf(offsetsByRouter);
  }

  public int vertexTasks() {
    return bytesByPartition.size();
  }

  public void noteStateBytes(int partition, long bytes) {
    bytesByPartition.put(partition, bytes);
  }

  public void forgetVertexTask(int partition) {
    bytesByPartition.remove(partition);
  }

  /** Whether the router runs here now. */
  public boolean runsRouter(int router) {
    return routers.contains(router);
  }

  public void noteRouterClosed(int router) {
    routers.remove(router);
  }

  public void noteRouterOffset(int router, long offset) {
    routers.add(router);
    offsetsByRouter.put(router, offset);
  }

  public void countRecords(int count) {
    records.add(count);
  }

  public void countReject(Reject reject) {
    if (rejects.getAndIncrement() == 0) {
      LOG.warn(
          "The record at {} was rejected: {}. It and any more are in the rejects topic, with their"
              + " reasons, and do not count. Mend them and send them again. For edges, also check --input and --columns.",
          place(reject.topic(), reject.partition(), reject.offset()),
          Excerpt.of(reject.reason(), 300).replaceFirst("\\.$", ""));
    }
  }

  /** {@code edge} completes "the edge …". */
  public void countUnmatchedRemoval(RecordMetadata source, Supplier<String> edge) {
    if (unmatchedRemovals.getAndIncrement() == 0) {
      LOG.warn(
          "The record at {} removes the edge {}, which is not there. If that is no repeat,"
              + " the edge that was meant stays. Give all changes of an edge one key. Under"
              + " --edges set, also have a database log whole old rows (PostgreSQL: REPLICA IDENTITY"
              + " FULL). Summaries count such removals as unmatchedRemovals.",
          place(source.topic(), source.partition(), source.offset()),
          edge.get());
    }
  }

  public void countUnkeyedRecord(RecordMetadata source) {
    if (unkeyedRecords.getAndIncrement() == 0) {
      LOG.warn(
          "The record at {} has no key, so a removal can miss the partition of its add, and the"
              + " edge then stays. Key each record by its two ids in sorted order. Summaries count"
              + " such records as unkeyedRecords.",
          place(source.topic(), source.partition(), source.offset()));
    }
  }

  private static String place(String topic, int partition, long offset) {
    return "offset %d of \"%s\" (partition %d)".formatted(offset, topic, partition);
  }
}

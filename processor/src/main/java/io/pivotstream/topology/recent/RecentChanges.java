package io.pivotstream.topology.recent;

import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.cuts.SetAnomalies;
import io.pivotstream.topology.format.Output;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The changes that this instance's routers have sent on, or will, until the coordinator has taken
 * them. When it is full it drops the oldest, and the coordinator gathers the whole graph instead.
 * Thread-safe.
 *
 * <p>A change is here before its router has committed it, which saves a commit's delay and does no
 * harm. It follows from committed records alone, so a router that is rolled back, or moves, comes
 * to the same changes at the same offsets again.
 */
public final class RecentChanges {
  /** Keeps nothing, for an instance without {@code --continuous}. */
  public static final RecentChanges NONE = new RecentChanges(0);

  private final long capacity;
  private final long startedAt = System.nanoTime();
  private final Map<Integer, RouterLog> logs = new HashMap<>();
  private long bytes;
  private int waiting;

  public RecentChanges(long capacityBytes) {
    this.capacity = capacityBytes;
  }

  public static RecentChanges forThisHeap() {
    return new RecentChanges(Math.min(Runtime.getRuntime().maxMemory() / 32, 32 << 20));
  }

  public boolean isKept() {
    return capacity > 0;
  }

  /** For a router that starts with this progress. Null if nothing is kept. */
  public synchronized @Nullable Recorder open(
      int router, RouterProgress start, SetAnomalies anomalies) {
    if (!isKept()) {
      return null;
    }
    RouterLog earlier = logs.get(router);
    if (earlier == null || earlier.end() < start.offset()) {
      bytes -= earlier == null ? 0 : earlier.bytes();
      logs.put(router, new RouterLog(router, start, anomalies));
      notifyAll();
    }
    return new Recorder(router);
  }

  /**
   * A slice for each of these routers that has run here, of about {@code limit} changes at most.
   */
  public synchronized List<ChangeSlice> read(List<ChangeQuery> queries, int limit) {
    List<ChangeSlice> slices = new ArrayList<>();
    for (ChangeQuery query : queries) {
      RouterLog log = logs.get(query.router());
      if (log != null) {
        bytes -= log.bytes();
        slices.add(log.read(query, limit, now()));
        bytes += log.bytes();
      }
    }
    return slices;
  }

  /** Whether any of these routers has read past the start of its query, or does so in time. */
  public synchronized boolean await(List<ChangeQuery> queries, Duration timeout)
      throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    waiting++;
    try {
      while (queries.stream().noneMatch(this::hasNews)) {
        if (deadline - System.nanoTime() <= 0) {
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
      return true;
    } finally {
      waiting--;
    }
  }

  private boolean hasNews(ChangeQuery query) {
    RouterLog log = logs.get(query.router());
    return log != null && log.end() > query.from();
  }

  private long now() {
    return (System.nanoTime() - startedAt) / 1_000_000;
  }

  /** A record that a router reads again after a rollback is here already. */
  private synchronized void append(
      int router, Output changes, int count, RouterProgress after, SetAnomalies anomalies) {
    RouterLog log = Objects.requireNonNull(logs.get(router));
    if (after.offset() <= log.end()) {
      return;
    }
    log.append(changes, count, after, anomalies);
    bytes += changes.size();
    while (bytes > capacity) {
      RouterLog largest =
          Collections.max(logs.values(), Comparator.comparingLong(RouterLog::bytes));
      bytes -= largest.bytes();
      largest.dropOldest();
      bytes += largest.bytes();
    }
    if (waiting > 0) {
      notifyAll();
    }
  }

  /** Takes one router's changes, a record at a time. For that router's thread. */
  public final class Recorder {
    private final int router;
    private final Output record = new Output(256);
    private int count;

    private Recorder(int router) {
      this.router = router;
    }

    /** Notes a change of the record at this offset. The score is in thousandths. */
    public void add(
        long offset,
        boolean remove,
        byte[] u,
        int uOffset,
        int uLength,
        byte[] v,
        int vOffset,
        int vLength,
        int score) {
      ChangeList.write(
          record, offset, now(), remove, u, uOffset, uLength, v, vOffset, vLength, score);
      count++;
    }

    /** Shows the record's changes, if it had any, to the coordinator. */
    public void endRecord(RouterProgress after, SetAnomalies anomalies) {
      append(router, record, count, after, anomalies);
      record.clear();
      count = 0;
    }
  }
}

package io.pivotstream.topology.recent;

import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.cuts.SetAnomalies;
import io.pivotstream.topology.format.Output;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** One router's changes for every record from one offset up to another. Not thread-safe. */
final class RouterLog {
  private static final int CHUNK_BYTES = 8 << 10;

  private static final class Chunk {
    final Output changes = new Output(CHUNK_BYTES + CHUNK_BYTES / 8);
    int count;

    /** After its last record. */
    long end;
  }

  private final int router;
  private final Deque<Chunk> chunks = new ArrayDeque<>();
  private long start;
  private RouterProgress end;
  private SetAnomalies anomalies;
  private long bytes;
  private long count;

  RouterLog(int router, RouterProgress start, SetAnomalies anomalies) {
    this.router = router;
    this.start = start.offset();
    this.end = start;
    this.anomalies = anomalies;
  }

  /** The offset after the last record. */
  long end() {
    return end.offset();
  }

  long bytes() {
    return bytes;
  }

  /** Adds the next record, which came to this many changes. */
  void append(Output changes, int changeCount, RouterProgress after, SetAnomalies anomaliesAfter) {
    if (changeCount > 0) {
      if (chunks.isEmpty() || chunks.getLast().changes.size() >= CHUNK_BYTES) {
        chunks.add(new Chunk());
      }
      Chunk last = chunks.getLast();
      last.changes.put(changes.array(), 0, changes.size());
      last.count += changeCount;
      last.end = after.offset();
      bytes += changes.size();
      count += changeCount;
    }
    end = after;
    anomalies = anomaliesAfter;
  }

  void dropOldest() {
    Chunk oldest = chunks.remove();
    start = oldest.end;
    bytes -= oldest.changes.size();
    count -= oldest.count;
  }

  /** Gives whole records, until it has {@code limit} changes. It forgets those before the query. */
  ChangeSlice read(ChangeQuery query, int limit, long now) {
    while (chunks.size() > 1 && chunks.getFirst().end <= query.from()) {
      dropOldest();
    }
    boolean lost = query.from() < start;
    long reached = lost ? query.from() : Math.min(end(), query.below());
    Output out = new Output(256);
    long passed = 0;
    int taken = 0;
    long last = -1;
    for (Iterator<Chunk> next = chunks.iterator(); next.hasNext() && last < reached; ) {
      for (ChangeList change = new ChangeList(next.next().changes.view());
          last < reached && change.next(); ) {
        if (taken >= limit && change.offset() != last) {
          reached = Math.min(reached, change.offset());
        }
        last = change.offset();
        passed += last < query.from() ? 1 : 0;
        if (last >= query.from() && last < reached) {
          change.copyTo(out);
          taken++;
        }
      }
    }
    RouterProgress progress =
        new RouterProgress(Math.max(query.from(), reached), end.rejects(), end.selfLoops());
    return new ChangeSlice(router, lost, progress, anomalies, count - passed, now, out.toBytes());
  }
}

package io.pivotstream.run.live;

import io.pivotstream.topology.recent.ChangeList;
import io.pivotstream.topology.recent.ChangeSlice;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The changes between two cuts. Routers share nothing, so any offset for each of them is a cut.
 *
 * @param from the earlier cut
 * @param fetchedAt a {@link System#nanoTime}
 */
public record ChangeBatch(Map<Integer, Long> from, List<ChangeSlice> slices, long fetchedAt) {
  /** Takes a change between two ids in UTF-8, with its score in thousandths. */
  @FunctionalInterface
  public interface Sink {
    void accept(boolean remove, byte[] u, byte[] v, int score);
  }

  /** The later cut. */
  public Map<Integer, Long> offsets() {
    Map<Integer, Long> offsets = new TreeMap<>(from);
    slices.forEach(slice -> offsets.put(slice.router(), slice.progress().offset()));
    return offsets;
  }

  /** Whether no record lies between the cuts. A record may come to no change. */
  public boolean isEmpty() {
    return offsets().equals(from);
  }

  /** Whether some router has dropped changes that follow the earlier cut. */
  public boolean anyLost() {
    return slices.stream().anyMatch(ChangeSlice::lost);
  }

  /** How many changes follow the earlier cut so far, these included. */
  public long backlog() {
    return slices.stream().mapToLong(ChangeSlice::backlog).sum();
  }

  /** Returns their number. */
  public int forEach(Sink sink) {
    int count = 0;
    for (ChangeSlice slice : slices) {
      for (ChangeList change = slice.changes(); change.next(); count++) {
        sink.accept(change.removes(), change.u(), change.v(), change.score());
      }
    }
    return count;
  }

  /** Gives the time since each change's router read it. No two clocks are compared for that. */
  public void forEachAge(Consumer<Duration> sink) {
    Duration sinceFetch = Duration.ofNanos(System.nanoTime() - fetchedAt);
    for (ChangeSlice slice : slices) {
      for (ChangeList change = slice.changes(); change.next(); ) {
        sink.accept(sinceFetch.plusMillis(slice.now() - change.time()));
      }
    }
  }
}

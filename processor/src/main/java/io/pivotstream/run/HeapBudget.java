package io.pivotstream.run;

import io.pivotstream.client.RefusedException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Stops a gather whose graph cannot be solved in this heap. Running out would be worse than a
 * failed run, because the error can strike the stream threads as well.
 *
 * <p>The rates cover the solver's arrays and the last run's graph, which is kept for queries.
 */
final class HeapBudget {
  /** Beside its id and its edges. */
  static final int BYTES_PER_VERTEX = 200;

  /** A recovered neighbour takes 8 bytes in a frame, and an id its length. */
  static final int BYTES_PER_FRAME_BYTE = 3;

  private static final long MEBIBYTE = 1 << 20;

  private final long heap;
  private final AtomicLong needed = new AtomicLong();

  HeapBudget(long heap) {
    this.heap = heap;
    needed.set(Math.min(heap / 3, 192 * MEBIBYTE));
  }

  void addFrame(int bytes) {
    add((long) BYTES_PER_FRAME_BYTE * bytes);
  }

  void addVertex() {
    add(BYTES_PER_VERTEX);
  }

  RefusedException tooBig() {
    return new RefusedException(
        ("The graph is too big to solve in the coordinator's heap of %,d MiB. Give every instance"
                + " more, as in JAVA_OPTS=-Xmx%dm, or start a new graph with a lower --budget.")
            .formatted(heap / MEBIBYTE, 2 * heap / MEBIBYTE));
  }

  private void add(long bytes) {
    if (needed.addAndGet(bytes) > heap) {
      throw tooBig();
    }
  }
}

package io.pivotstream.run.gather;

import io.pivotstream.client.RefusedException;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.refine.Refinement;
import io.pivotstream.schemas.Method;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Stops a run whose graph cannot be solved in this heap. Running out would be worse than a failed
 * run, because the error can strike the stream threads as well. Ids and known edges take no heap.
 */
public final class HeapBudget {
  /** For the solver's arrays. */
  private static final int BYTES_PER_VERTEX = 130;

  private static final int BYTES_PER_GUESSED_EDGE = 20;

  /**
   * With this much heap the guesses need no estimate, since each has at least one chance in ten.
   */
  private static final int AMPLE_BYTES_PER_UNKNOWN_EDGE = 10 * BYTES_PER_GUESSED_EDGE;

  private static final long MEBIBYTE = 1 << 20;
  private static final long SMALL_HEAP = 2048 * MEBIBYTE;
  private static final long MOST_LENT = 1536 * MEBIBYTE;

  private final long heap;
  private final AtomicLong needed = new AtomicLong();

  public HeapBudget(long heap) {
    this.heap = heap;
    needed.set(reserve() + forArrays(heap));
  }

  /**
   * The part of a heap that holds what would otherwise be in files. A large heap lends more, since
   * making files takes a run on millions of edges seconds.
   */
  public static long forArrays(long heap) {
    return Math.max(heap / 16, Math.min((heap - SMALL_HEAP) / 3, MOST_LENT));
  }

  void addVertex() {
    add(BYTES_PER_VERTEX);
  }

  /** Counts the rules, and the edges that refinement would guess, once the graph is whole. */
  public void prepareToSolve(SparseGraph graph, long ruleBytes, Method method) {
    add(ruleBytes);
    long unknown = graph.edgeCount() - graph.knownEdgeCount();
    boolean ample = needed.get() + AMPLE_BYTES_PER_UNKNOWN_EDGE * unknown <= heap;
    if (method == Method.REFINED && !ample) {
      add(BYTES_PER_GUESSED_EDGE * Refinement.expectedGuesses(graph));
    }
  }

  public RefusedException tooBig() {
    return new RefusedException(
        ("The graph is too big to solve in the coordinator's heap of %,d MiB. %s, or start a new"
                + " graph with a lower --budget.")
            .formatted(heap / MEBIBYTE, advice(heap)));
  }

  /** What to do about a heap of this many bytes that is too small, with no full stop. */
  public static String advice(long heap) {
    return "Give every instance more, as in JAVA_OPTS=-Xmx" + 2 * heap / MEBIBYTE + "m";
  }

  /** For Kafka's clients, for folds, and for error. */
  private long reserve() {
    return Math.min(heap / 3, 192 * MEBIBYTE);
  }

  private void add(long bytes) {
    if (needed.addAndGet(bytes) > heap) {
      throw tooBig();
    }
  }
}

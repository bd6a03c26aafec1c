package io.pivotstream.run.gather;

import io.pivotstream.client.RefusedException;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.refine.Refinement;
import io.pivotstream.schemas.Method;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * Stops a run whose graph cannot be solved in this heap. Running out would be worse than a failed
 * run, because the error can strike the stream threads as well.
 *
 * <p>The rates cover the solver's arrays and the last run's graph, which is kept for queries.
 */
public final class HeapBudget {
  /** Beside its id and its edges. */
  private static final int BYTES_PER_VERTEX = 200;

  /** A recovered neighbour takes 8 bytes in a frame, and an id its length. */
  private static final int BYTES_PER_FRAME_BYTE = 3;

  /** For each end of a known edge, once the frames are gone. */
  private static final int BYTES_PER_HALF_EDGE = 14;

  /** For each end of a weighted edge, in this run's graph and in the last one's. */
  private static final int BYTES_PER_SCORE = 4;

  private static final int BYTES_PER_GUESSED_EDGE = 28;

  /** With this much room there is no need to ask: a guess has at least one chance in ten. */
  private static final int AMPLE_BYTES_PER_UNKNOWN_EDGE = 10 * BYTES_PER_GUESSED_EDGE;

  private static final long MEBIBYTE = 1 << 20;

  private final long heap;
  private final AtomicLong needed = new AtomicLong();

  public HeapBudget(long heap) {
    this.heap = heap;
    needed.set(reserve());
  }

  void addFrame(int bytes) {
    add((long) BYTES_PER_FRAME_BYTE * bytes);
  }

  void addVertex() {
    add(BYTES_PER_VERTEX);
  }

  /**
   * Counts the edges anew, once the graph is whole. The frames gave none of an uninteresting
   * vertex's, and refinement adds those that it guesses.
   */
  public void prepareToSolve(SparseGraph graph, Method method) {
    long reported =
        IntStream.range(0, graph.vertexCount())
            .filter(graph::interesting)
            .mapToLong(graph::knownDegree)
            .sum();
    // With the whole reserve, this closer count would refuse runs that do fit.
    add(-reserve() / 2 - BYTES_PER_FRAME_BYTE * Long.BYTES * reported);
    add(
        2L
            * (BYTES_PER_HALF_EDGE + (graph.weighted() ? BYTES_PER_SCORE : 0))
            * graph.knownEdgeCount());
    long unknown = graph.edgeCount() - graph.knownEdgeCount();
    boolean ample = needed.get() + AMPLE_BYTES_PER_UNKNOWN_EDGE * unknown <= heap;
    if (method == Method.REFINED && !ample) {
      add(BYTES_PER_GUESSED_EDGE * Refinement.expectedGuesses(graph));
    }
  }

  public RefusedException tooBig() {
    return new RefusedException(
        ("The graph is too big to solve in the coordinator's heap of %,d MiB. Give every instance"
                + " more, as in JAVA_OPTS=-Xmx%dm, or start a new graph with a lower --budget.")
            .formatted(heap / MEBIBYTE, 2 * heap / MEBIBYTE));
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

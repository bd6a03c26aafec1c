package io.pivotstream.clustering.graph;

import java.util.List;
import java.util.stream.IntStream;

/** Shares a pass over the numbers below a count among the cores. */
public final class ParallelRanges {
  /** A pass over fewer is not worth waking a thread for. */
  private static final int SMALLEST = 1 << 14;

  private static final int MOST = 64;

  /** Works on the numbers from {@code from} up to {@code to}. */
  @FunctionalInterface
  public interface Pass {
    void over(int from, int to);
  }

  /** As {@link Pass}, with a result. */
  @FunctionalInterface
  public interface Part<T> {
    T over(int from, int to);
  }

  private ParallelRanges() {}

  public static void forEach(int count, Pass pass) {
    map(
        count,
        (from, to) -> {
          pass.over(from, to);
          return to;
        });
  }

  /** The results in order. The ranges depend on the count alone. */
  public static <T> List<T> map(int count, Part<T> part) {
    int parts = Math.max(1, Math.min(MOST, count / SMALLEST));
    return IntStream.range(0, parts)
        .parallel()
        .mapToObj(
            index ->
                part.over(
                    (int) ((long) count * index / parts), (int) (count * (index + 1L) / parts)))
        .toList();
  }
}

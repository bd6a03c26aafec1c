package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.storage.DiskFullException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Runs independent tasks on one graph side by side. Unlike a parallel stream, it passes an
 * interrupt on to them, and keeps the heap that they take from growing with the number of cores. A
 * task must not start tasks of its own.
 */
final class Workers implements AutoCloseable {
  /** Works on the numbers from {@code from} up to {@code to}. */
  interface Share<T> {
    T apply(int from, int to);
  }

  // The heap for the arrays of all tasks that run at once. A run's heap estimate allows for it.
  private static final long SCRATCH_BYTES = 64 << 20;
  private static final long SCRATCH_BYTES_PER_VERTEX = 100;

  private final int threads;
  private final int vertexCount;
  private final ExecutorService pool;

  Workers(int threads, int vertexCount) {
    this.threads = threads;
    this.vertexCount = Math.max(1, vertexCount);
    pool =
        Executors.newFixedThreadPool(
            threads,
            task -> {
              Thread thread = new Thread(task, "pivotstream-refine");
              thread.setDaemon(true);
              return thread;
            });
  }

  static Workers onEveryCore(int vertexCount) {
    return new Workers(Runtime.getRuntime().availableProcessors(), vertexCount);
  }

  /** Long loops call this. It leaves the thread's interrupt set. */
  static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw cancelled();
    }
  }

  /**
   * Cuts the numbers below {@code count} into a share for each thread that there is room for. The
   * results are in order, and taken together they must not depend on where the shares end.
   *
   * @param bytesPerVertex what the work on one share holds, for each vertex of the graph
   */
  <T> List<T> share(int count, int bytesPerVertex, Share<T> share) {
    long scratch = SCRATCH_BYTES + SCRATCH_BYTES_PER_VERTEX * vertexCount;
    long room = scratch / ((long) bytesPerVertex * vertexCount);
    int shares = (int) Math.max(1, Math.min(room, Math.min(threads, count)));
    return runAll(
        shares,
        index ->
            share.apply(
                (int) ((long) count * index / shares), (int) (count * (index + 1L) / shares)));
  }

  /**
   * The results of tasks 0 to {@code count - 1}, in that order.
   *
   * @param bytesPerVertex what one task holds, for each vertex of the graph
   */
  <T> List<T> map(int count, int bytesPerVertex, IntFunction<T> task) {
    return share(
            count, bytesPerVertex, (from, to) -> IntStream.range(from, to).mapToObj(task).toList())
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** Runs tasks that each hold, and write to, only their own part of the graph. */
  void forEach(int count, IntConsumer task) {
    runAll(
        count,
        index -> {
          task.accept(index);
          return index;
        });
  }

  private <T> List<T> runAll(int count, IntFunction<T> task) {
    stopIfInterrupted();
    if (count == 1) {
      return List.of(task.apply(0));
    }
    List<Future<T>> futures = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      int index = i;
      futures.add(pool.submit(() -> task.apply(index)));
    }
    List<T> results = new ArrayList<>(count);
    try {
      for (Future<T> future : futures) {
        results.add(future.get());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw cancelled();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error; // Callers tell a full heap from a bug by its type.
      } else if (e.getCause() instanceof DiskFullException full) {
        throw full;
      }
      throw new IllegalStateException("Refinement failed: " + e.getCause(), e.getCause());
    }
    return results;
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }

  private static CancellationException cancelled() {
    return new CancellationException("Refinement was interrupted.");
  }
}

package io.pivotstream.clustering.refine;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/**
 * Runs independent tasks side by side. Unlike a parallel stream, it passes an interrupt on to them.
 */
final class Workers implements AutoCloseable {
  /** Works on the numbers from {@code from} up to {@code to}. */
  interface Share<T> {
    T apply(int from, int to);
  }

  private final int threads;
  private final ExecutorService pool;

  Workers(int threads) {
    this.threads = threads;
    pool =
        Executors.newFixedThreadPool(
            threads,
            task -> {
              Thread thread = new Thread(task, "pivotstream-refine");
              thread.setDaemon(true);
              return thread;
            });
  }

  static Workers onEveryCore() {
    return new Workers(Runtime.getRuntime().availableProcessors());
  }

  /** Long loops call this. It leaves the thread's interrupt set. */
  static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw cancelled();
    }
  }

  /** The results of tasks 0 to {@code count - 1}, in that order. A task must not call this. */
  <T> List<T> map(int count, IntFunction<T> task) {
    stopIfInterrupted();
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
      }
      throw new IllegalStateException("Refinement failed: " + e.getCause(), e.getCause());
    }
    return results;
  }

  /**
   * Gives each thread a run of the numbers below {@code count}. The results are in order, and taken
   * together they must not depend on where the runs end.
   */
  <T> List<T> share(int count, Share<T> share) {
    return map(
        threads,
        run ->
            share.apply(
                (int) ((long) count * run / threads), (int) (count * (run + 1L) / threads)));
  }

  /** As {@link #map}, for tasks that each write to their own part of a result. */
  void forEach(int count, IntConsumer task) {
    map(
        count,
        index -> {
          task.accept(index);
          return index;
        });
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }

  private static CancellationException cancelled() {
    return new CancellationException("Refinement was interrupted.");
  }
}

package io.pivotstream.run;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadFactory;

/** Makes background threads that are easy to find in a thread dump. */
public final class Threads {
  private Threads() {}

  public static ThreadFactory named(String purpose) {
    return work -> {
      Thread thread = new Thread(work, "pivotstream-" + purpose);
      thread.setDaemon(true);
      return thread;
    };
  }

  /** What a task threw, to be thrown again as if its work had been done on this thread. */
  public static RuntimeException unchecked(ExecutionException failure) {
    if (failure.getCause() instanceof Error error) {
      throw error;
    }
    return failure.getCause() instanceof RuntimeException cause
        ? cause
        : new IllegalStateException(failure);
  }
}

package io.pivotstream.run;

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
}

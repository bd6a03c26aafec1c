package io.pivotstream.http.requests;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Bounds the requests that read a body or hold a producer, and so the memory and disk they use. */
public final class RequestLimiter {
  private static final int AT_ONCE = 8;
  private static final int MOST_WAITING = 48;
  private static final int WAIT_SECONDS = 20;

  /** One request's turn. */
  public interface Permit extends AutoCloseable {
    @Override
    void close();
  }

  private final Semaphore turns = new Semaphore(AT_ONCE, true);

  public Permit enter() throws InterruptedException {
    if (turns.getQueueLength() >= MOST_WAITING
        || !turns.tryAcquire(WAIT_SECONDS, TimeUnit.SECONDS)) {
      throw Problem.unavailable("Too many requests are writing at once. Send this one again.");
    }
    return turns::release;
  }
}

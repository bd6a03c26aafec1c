package io.pivotstream.topology.tasks;

/** A task that is starting finds that its stores disagree with their own counts, or have none. */
public final class InconsistentStoreException extends RuntimeException {
  /** {@code finding} completes "Task 0_1 …". */
  public InconsistentStoreException(String finding) {
    super(finding, null, false, false);
  }
}

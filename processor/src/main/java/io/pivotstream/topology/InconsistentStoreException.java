package io.pivotstream.topology;

/** A task that is starting finds that its stores disagree with their own counts, or have none. */
final class InconsistentStoreException extends RuntimeException {
  /** {@code finding} completes "Task 0_1 …". */
  InconsistentStoreException(String finding) {
    super(finding, null, false, false);
  }
}

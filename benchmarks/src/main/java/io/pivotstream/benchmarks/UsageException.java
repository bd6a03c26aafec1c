package io.pivotstream.benchmarks;

/** An option or a file that a benchmark cannot use. Its message is all that the user sees. */
final class UsageException extends IllegalArgumentException {
  UsageException(String message) {
    super(message);
  }

  UsageException(String message, Throwable cause) {
    super(message, cause);
  }
}

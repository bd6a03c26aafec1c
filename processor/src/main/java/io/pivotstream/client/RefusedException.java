package io.pivotstream.client;

import org.jspecify.annotations.Nullable;

/**
 * What was asked cannot be done as asked, and trying again will not help. The message is one line
 * that names the cause and the remedy.
 */
public final class RefusedException extends RuntimeException {
  public RefusedException(String message) {
    super(message);
  }

  public RefusedException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

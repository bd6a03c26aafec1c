package io.pivotstream.client;

import org.jspecify.annotations.Nullable;

/** Something that was needed did not answer. Trying again later may help. */
public final class UnavailableException extends RuntimeException {
  public UnavailableException(String message) {
    super(message);
  }

  public UnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

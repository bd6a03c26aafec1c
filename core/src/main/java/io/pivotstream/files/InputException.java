package io.pivotstream.files;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** A file cannot be used as it is. The message is one line: file, line, cause and remedy. */
public final class InputException extends RuntimeException {
  InputException(String message) {
    super(message);
  }

  public InputException(String file, String problem) {
    super(file + ": " + problem);
  }

  public InputException(String file, long line, String problem) {
    super(file + ":" + line + ": " + problem);
  }

  public InputException(String file, String failure, IOException cause) {
    super(file + ": " + failure + ": " + reason(cause) + ".", cause);
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        cause instanceof FileSystemException named ? named.getReason() : cause.getMessage());
  }
}

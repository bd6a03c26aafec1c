package io.pivotstream.cli.console;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.files.InputException;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * How a command that threw is to end.
 *
 * @param message one line, or empty if there is nothing to say
 */
public record Failure(int exitCode, String message) {
  public static final int FAILED = 1;
  public static final int BAD_USAGE = 2;

  /** What a shell reports for a program that SIGPIPE has ended, as in {@code labels | head}. */
  private static final int PIPE_CLOSED = 141;

  public Failure {
    message = message.strip().replaceAll("\\s*\\R\\s*", " ");
  }

  public static Failure of(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        return outOfMemory(cause);
      }
    }
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof ParameterException usage) {
        return new Failure(BAD_USAGE, explain(usage));
      } else if (cause instanceof RefusedException || cause instanceof InputException) {
        return new Failure(BAD_USAGE, message);
      } else if (cause instanceof UnavailableException) {
        return new Failure(FAILED, message);
      } else if (cause instanceof IOException) {
        return message.contains("Broken pipe")
            ? new Failure(PIPE_CLOSED, "")
            : new Failure(FAILED, "Cannot read or write: " + message + ".");
      }
    }
    return new Failure(FAILED, "pivotstream failed: " + thrown + ". --verbose shows where.");
  }

  private static Failure outOfMemory(Throwable error) {
    String kind = String.valueOf(error.getMessage());
    if (kind.contains("native thread")
        || kind.contains("Metaspace")
        || kind.contains("array size")) {
      return new Failure(FAILED, "Out of memory: " + kind + ".");
    }
    long mebibytes = Runtime.getRuntime().maxMemory() >> 20;
    return new Failure(
        FAILED,
        "Out of memory: a heap of %,d MiB is too small. Give it more, as in JAVA_OPTS=-Xmx%dg."
            .formatted(mebibytes, mebibytes / 512 + 1));
  }

  private static String explain(ParameterException usage) {
    String command = usage.getCommandLine().getCommandSpec().qualifiedName();
    String cause = String.valueOf(usage.getMessage()).replaceFirst("\\.$", "");
    String hint = "";
    if (usage instanceof UnmatchedArgumentException unmatched) {
      if (!unmatched.isUnknownOption()) {
        boolean isRoot = usage.getCommandLine().getParent() == null;
        cause =
            (isRoot ? "There is no command '%s'" : "Unexpected argument '%s'")
                .formatted(unmatched.getUnmatched().get(0));
      }
      List<String> near = unmatched.getSuggestions();
      hint = near.isEmpty() ? "" : " Did you mean " + near.get(0) + "?";
    }
    return cause + "." + hint + " See " + command + " --help.";
  }
}

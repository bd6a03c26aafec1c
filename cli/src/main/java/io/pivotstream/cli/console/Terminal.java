package io.pivotstream.cli.console;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The output streams, always in UTF-8. Results go to standard output and all else to standard
 * error, whose last line can be a status that is redrawn in place.
 */
public final class Terminal {
  private static final String ERASE_LINE = "\r\033[K";

  private final OutputStream out;
  private final PrintStream err;
  private final int columns;
  private final @Nullable InputStream keyboard;
  private boolean statusShown;
  private boolean silenced;

  /**
   * Wraps the process's streams.
   *
   * @param columns the width of the terminal that standard error goes to, or 0 if none
   * @param keyboard standard input, if somebody types there
   */
  public Terminal(OutputStream out, OutputStream err, int columns, @Nullable InputStream keyboard) {
    this.keyboard = keyboard;
    this.out = out;
    this.err = new PrintStream(err, false, StandardCharsets.UTF_8);
    this.columns = columns;
  }

  /** Unbuffered, and not a PrintStream, so that a full disk or a closed pipe is noticed. */
  public OutputStream out() {
    return out;
  }

  int columns() {
    return columns;
  }

  /** Writes a line to standard output. */
  public void result(String line) throws IOException {
    out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
    out.flush();
  }

  /** Writes a line to standard error. */
  public synchronized void notice(String line) {
    status("");
    err.print(line + "\n");
    err.flush();
  }

  /** The line that is typed in answer, or nothing if there is nobody to ask. */
  public Optional<String> ask(String question) throws IOException {
    if (keyboard == null) {
      return Optional.empty();
    }
    err.print(question);
    err.flush();
    var typed = new BufferedReader(new InputStreamReader(keyboard, StandardCharsets.UTF_8));
    return Optional.of(Objects.requireNonNullElse(typed.readLine(), ""));
  }

  /** As {@link #notice}, until {@link #endProgress}. */
  synchronized void progress(String line) {
    if (!silenced) {
      notice(line);
    }
  }

  /** Replaces the status line; an empty one removes it. */
  synchronized void status(String line) {
    if (statusShown || !(line.isEmpty() || silenced)) {
      err.print(line.isEmpty() ? ERASE_LINE : "\r" + line + "\033[K");
      err.flush();
      statusShown = !line.isEmpty();
    }
  }

  /** Shows no more progress, whichever thread is still making some. */
  public synchronized void endProgress() {
    status("");
    silenced = true;
  }
}

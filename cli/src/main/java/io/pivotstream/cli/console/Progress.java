package io.pivotstream.cli.console;

import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * Shows the phase that a command is in: as a bar on a terminal, and as one plain line elsewhere.
 */
public final class Progress implements AutoCloseable {
  private static final int WIDEST = 100;

  private final Terminal terminal;
  private @Nullable ProgressBar bar;
  private String phase = "";
  private long began;

  public Progress(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Ends the last phase, and begins one of unknown length. */
  public void begin(String name) {
    begin(name, -1);
  }

  /** For a command of one phase, which in a script is better silent. */
  public void beginOnTerminal(String name) {
    if (terminal.columns() > 0) {
      begin(name);
    }
  }

  /** Ends the last phase, and begins one that {@link #advanceTo} takes up to {@code total}. */
  public void begin(String name, long total) {
    end();
    phase = name;
    began = System.nanoTime();
    if (terminal.columns() == 0) {
      terminal.progress(name + "...");
      return;
    }
    ProgressBarBuilder builder =
        new ProgressBarBuilder()
            .setTaskName(name)
            .setInitialMax(total)
            .setStyle(ProgressBarStyle.UNICODE_BLOCK)
            .setUpdateIntervalMillis(100)
            .continuousUpdate()
            .setConsumer(new StatusLine());
    if (total <= 0) {
      builder.setRenderer((state, width) -> fit("  " + name + "  " + elapsed(), width));
    }
    bar = builder.build();
  }

  /** For a phase that learns its length as it goes. */
  public void advanceTo(long done, long total) {
    if (bar != null) {
      bar.maxHint(total);
    }
    advanceTo(done);
  }

  public void advanceTo(long done) {
    if (bar != null) {
      bar.stepTo(Math.min(done, bar.getMax()));
    }
  }

  /** Ends the phase as done. On a terminal, a line with its time takes the place of its bar. */
  public void end() {
    if (bar != null) {
      close();
      terminal.progress("✓ " + phase + "  " + elapsed());
    }
  }

  /** Takes the bar away without calling its phase done. */
  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }

  private String elapsed() {
    return "%.1f s".formatted((System.nanoTime() - began) / 1e9);
  }

  private static String fit(String line, int width) {
    return line.substring(0, Math.min(line.length(), width));
  }

  private final class StatusLine implements ProgressBarConsumer {
    private boolean closed;

    @Override
    public int getMaxRenderedLength() {
      // Room for an echoed ^C, which would otherwise wrap and strand the bar.
      return Math.min(Math.max(terminal.columns() - 3, 1), WIDEST);
    }

    @Override
    public synchronized void accept(String line) {
      if (!closed) {
        terminal.status(line);
      }
    }

    @Override
    public synchronized void close() {
      closed = true;
      terminal.status("");
    }
  }
}

package io.pivotstream.cli;

import io.pivotstream.cli.console.Failure;
import io.pivotstream.cli.console.LogOutput;
import io.pivotstream.cli.console.Progress;
import io.pivotstream.cli.console.StopSignals;
import io.pivotstream.cli.console.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.common.utils.internals.Exit;
import org.jspecify.annotations.Nullable;

/**
 * One use of the command line: its streams, its environment, and what it has opened. However the
 * command ends, by a signal too, those things are closed in reverse order and its scratch directory
 * is deleted.
 */
public final class Invocation implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(45);

  private final Terminal terminal;
  private final Map<String, String> environment;
  private final Progress progress;
  private final LogOutput log;
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final AtomicBoolean exiting = new AtomicBoolean();
  private final AtomicBoolean reported = new AtomicBoolean();
  private volatile @Nullable Path scratch;
  private volatile boolean verbose;
  private volatile boolean abandoned;

  Invocation(Terminal terminal, Map<String, String> environment) {
    this.terminal = terminal;
    this.environment = environment;
    this.progress = new Progress(terminal);
    this.log = new LogOutput(terminal, this::abandon);
  }

  public Terminal terminal() {
    return terminal;
  }

  public Map<String, String> environment() {
    return environment;
  }

  public Progress progress() {
    return progress;
  }

  void verbose(boolean verbose) {
    this.verbose = verbose;
    log.verbose(verbose);
  }

  /** Marks the command as one that runs until told to stop: it logs, and a signal is success. */
  public void becomeService() {
    log.showOwnLines();
    StopSignals.exitWithSuccess();
  }

  /** Opens something that is closed when the command ends. A signal waits for it to open. */
  public synchronized <T extends AutoCloseable> T open(Supplier<T> opener) {
    if (exiting.get()) {
      throw new IllegalStateException("The process is stopping.");
    }
    T resource = opener.get();
    opened.push(resource);
    return resource;
  }

  /** A temporary directory that lasts until the command ends. */
  public synchronized Path scratch() throws IOException {
    Path directory = scratch;
    if (directory == null) {
      directory = Files.createTempDirectory("pivotstream-");
      scratch = directory;
    }
    return directory;
  }

  /** Blocks for as long as the process lives. */
  public void awaitSignal() throws InterruptedException {
    new CountDownLatch(1).await();
  }

  /** Makes this invocation the one that logs, signals and fatal errors in this JVM answer to. */
  void takeOverProcess() {
    log.install();
    Runtime.getRuntime().addShutdownHook(new Thread(this::onShutdown, "pivotstream-shutdown"));
    Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> abandon(Failure.of(thrown)));
    // The broker ends the JVM when its disk fails, having said why only in its log.
    Exit.Procedure brokerGaveUp =
        (code, message) ->
            abandon(new Failure(Failure.FAILED, "The embedded broker failed: " + log.lastError()));
    Exit.setExitProcedure(brokerGaveUp);
    Exit.setHaltProcedure(brokerGaveUp);
  }

  /** Says why the command failed, and returns its exit code. */
  int report(Throwable thrown) {
    Failure failure = Failure.of(thrown);
    if (say(failure) && verbose) {
      StringWriter trace = new StringWriter();
      thrown.printStackTrace(new PrintWriter(trace));
      terminal.notice(trace.toString().stripTrailing());
    }
    return failure.exitCode();
  }

  /** Ends the process, unless a signal already is and has chosen the code. */
  void exit(int code) {
    if (exiting.compareAndSet(false, true)) {
      System.exit(code);
    }
  }

  @Override
  public synchronized void close() {
    progress.close();
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        terminal.notice("While stopping: " + Failure.of(e).message());
      }
    }
    deleteScratch();
  }

  /** What fails because a signal has closed it, or after the first failure, is no news. */
  private boolean say(Failure failure) {
    boolean news = !exiting.get() && reported.compareAndSet(false, true);
    if (news && !failure.message().isEmpty()) {
      terminal.endProgress();
      terminal.notice(failure.message());
    }
    return news;
  }

  /** Exits without closing anything, since closing may wait on a thread that has died. */
  private void abandon(Failure failure) {
    abandoned = true;
    try {
      say(failure);
    } finally {
      exit(failure.exitCode());
    }
  }

  private void onShutdown() {
    exiting.set(true);
    terminal.endProgress();
    if (!abandoned) {
      Thread closing = new Thread(this::close, "pivotstream-close");
      closing.start();
      try {
        closing.join(TIMEOUT.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    deleteScratch();
  }

  private void deleteScratch() {
    Path directory = scratch;
    // What was abandoned may still be writing there, so one pass may not be enough.
    for (int attempt = 1; directory != null && Files.exists(directory); attempt++) {
      try {
        Utils.delete(directory.toFile());
      } catch (IOException e) {
        if (attempt >= 5) {
          terminal.notice("Cannot delete " + directory + ": " + e.getMessage());
          return;
        }
      }
    }
  }
}

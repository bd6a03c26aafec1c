package io.pivotstream.cli.console;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Decides which log lines reach standard error: none at first, pivotstream's own for a service, and
 * everybody's with {@code --verbose}. Set up in code, because a logback.xml in the jar would also
 * apply to programs that use it as a library.
 */
public final class LogOutput extends UnsynchronizedAppenderBase<ILoggingEvent> {
  private static final String OWN = "io.pivotstream";
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX").withZone(ZoneId.systemDefault());

  private final Terminal terminal;
  private final Consumer<Failure> fatal;
  private @Nullable LoggerContext loggers;
  private volatile boolean verbose;
  private volatile boolean ownLines;
  private volatile String lastError = "it gave no reason.";

  /** Kafka's threads log an OutOfMemoryError and die, leaving others to wait. That is fatal. */
  public LogOutput(Terminal terminal, Consumer<Failure> fatal) {
    this.terminal = terminal;
    this.fatal = fatal;
  }

  /** Takes over the JVM's logging, unless the user has given Logback a configuration. */
  public void install() {
    if (System.getProperty("logback.configurationFile") == null
        && LoggerFactory.getILoggerFactory() instanceof LoggerContext all) {
      all.reset();
      setContext(all);
      start();
      all.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(this);
      loggers = all;
      verbose(false);
    }
  }

  public void verbose(boolean verbose) {
    this.verbose = verbose;
    if (loggers != null) {
      loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(verbose ? Level.INFO : Level.ERROR);
      loggers.getLogger(OWN).setLevel(verbose ? Level.DEBUG : Level.INFO);
    }
  }

  public void showOwnLines() {
    ownLines = true;
  }

  /** The last error that a library logged, shown or not. */
  public String lastError() {
    return lastError;
  }

  @Override
  protected void append(ILoggingEvent event) {
    boolean own = event.getLoggerName().startsWith(OWN);
    IThrowableProxy thrown = event.getThrowableProxy();
    String brief = event.getFormattedMessage() + (thrown == null ? "" : ": " + thrown.getMessage());
    if (verbose) {
      String trace = thrown == null ? "" : "\n" + ThrowableProxyUtil.asString(thrown).strip();
      print(event, event.getLoggerName() + ": " + event.getFormattedMessage() + trace);
    } else if (own && ownLines) {
      print(event, brief);
    }
    if (!own && event.getLevel().isGreaterOrEqual(Level.ERROR)) {
      lastError = brief;
      if (thrown instanceof ThrowableProxy proxy
          && proxy.getThrowable() instanceof OutOfMemoryError error) {
        fatal.accept(Failure.of(error));
      }
    }
  }

  private void print(ILoggingEvent event, String text) {
    terminal.notice(
        "%s %-5s %s".formatted(TIME.format(event.getInstant()), event.getLevel(), text));
  }
}

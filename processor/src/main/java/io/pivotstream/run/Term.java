package io.pivotstream.run;

import io.pivotstream.client.KafkaFailures;
import io.pivotstream.client.RefusedException;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.Summary;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One unbroken time as coordinator, in which it takes up commands until it is told to end.
 *
 * <p>After any trouble with Kafka it forgets all that it knew and starts over as a new coordinator
 * would: fence, read what is published, go on. So it never has to guess whether a commit went in.
 */
final class Term implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Term.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration RESPITE = Duration.ofSeconds(1);
  private static final Duration LONG_RESPITE = Duration.ofSeconds(30);
  private static final Summary.Millis NO_TIME = new Summary.Millis(0, 0, 0, 0, 0);
  private static final int ATTEMPTS = 5;

  /** Between runs, so that a flood of commands cannot hold up those that are waiting. */
  private static final int MOST_READS = 200;

  /** A run that Kafka has broken off. */
  private record Setback(String id, int attempts, String error) {}

  private final Deployment deployment;
  private final Peers peers;
  private final RunHistory history;
  private final RunPolicy policy;
  private final Noticeboard board;
  private final Consumer<RuntimeException> onRefusal;
  private volatile boolean ended;
  private @Nullable Request running;
  private @Nullable Setback setback;
  private @Nullable Instant lastScheduled;

  Term(
      Deployment deployment,
      Peers peers,
      RunHistory history,
      RunPolicy policy,
      Noticeboard board,
      Consumer<RuntimeException> onRefusal) {
    this.deployment = deployment;
    this.peers = peers;
    this.history = history;
    this.policy = policy;
    this.board = board;
    this.onRefusal = onRefusal;
  }

  /** The thread should be interrupted too, to break off a run. */
  void end() {
    ended = true;
  }

  @Override
  public void run() {
    try {
      while (!ended) {
        try {
          takeOver();
        } catch (RuntimeException | Error e) {
          board.clear();
          if (!ended) {
            recover(e);
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      board.clear();
    }
  }

  private void takeOver() throws InterruptedException {
    try (Transactions transactions = new Transactions(deployment);
        Backlog backlog = new Backlog(deployment);
        CommandQueue queue = new CommandQueue(deployment, history, policy)) {
      try {
        Cuts cuts = new Cuts(deployment, transactions, new Gatherer(deployment.settings(), peers));
        Runner runner = new Runner(backlog, cuts, new Publisher(deployment, transactions), board);
        history.catchUp();
        board.coordinating = true;
        LOG.info("This instance is the coordinator");
        while (!ended) {
          readCommands(queue, runner);
          takeNextStep(queue, runner);
          board.phase = Phase.IDLE;
        }
      } finally {
        // Kafka's clients do not close while the flag is set, and `ended` says the same.
        Thread.interrupted();
      }
    }
  }

  private void readCommands(CommandQueue queue, Runner runner) throws InterruptedException {
    int reads = 0;
    do {
      List<Request> excess = queue.read(queue.size() == 0 || reads > 0 ? POLL : Duration.ZERO);
      if (!excess.isEmpty()) {
        String error =
            CommandQueue.CAPACITY
                + " commands were already waiting. Send fewer, and ask again under a new id.";
        runner.fail(excess, error, NO_TIME);
        history.catchUp();
      }
    } while (queue.isBehind() && ++reads < MOST_READS);
  }

  private void takeNextStep(CommandQueue queue, Runner runner) throws InterruptedException {
    Optional<Request> next = queue.take().or(this::scheduled);
    board.waitingCommands = queue.size();
    if (next.isPresent()) {
      Request request = next.get();
      if (setback != null && setback.id().equals(request.id()) && setback.attempts() >= ATTEMPTS) {
        runner.fail(List.of(request), setback.error(), NO_TIME);
      } else {
        running = request;
        runner.run(request);
        running = null;
      }
      board.phase = Phase.IDLE;
      history.catchUp();
    } else if (board.snapshotWanted) {
      if (!board.hasSnapshot()) {
        runner.takeSnapshot();
      }
      board.snapshotWanted = false;
    }
  }

  private Optional<Request> scheduled() {
    Duration every = policy.every();
    if (every == null) {
      return Optional.empty();
    }
    Instant now = Instant.now();
    if (lastScheduled == null) {
      // Counting from the last run keeps restarts from putting the next one off for ever.
      lastScheduled =
          history.lastSuccess().map(last -> Instant.parse(last.finishedAt())).orElse(now);
    }
    if (now.isBefore(lastScheduled.plus(every))) {
      return Optional.empty();
    }
    lastScheduled = now;
    String id = "every-" + now.toEpochMilli();
    return Optional.of(policy.complete(Command.cluster(id), id));
  }

  private void recover(Throwable failure) throws InterruptedException {
    RuntimeException cause =
        failure instanceof Error
            ? new RefusedException(Runner.describe(failure), failure)
            : KafkaFailures.explain(running == null ? "coordinate runs" : "finish a run", failure);
    LOG.debug("The coordinator failed", failure);
    if (running != null) {
      int before = setback != null && setback.id().equals(running.id()) ? setback.attempts() : 0;
      int attempts = cause instanceof RefusedException ? ATTEMPTS : before + 1;
      setback = new Setback(running.id(), attempts, Runner.describe(cause));
      running = null;
    } else if (cause instanceof RefusedException) {
      // An instance now stops. An application that goes on gets its runs once the cause is mended.
      onRefusal.accept(cause);
      Thread.sleep(LONG_RESPITE.toMillis());
      return;
    }
    LOG.warn("{} The coordinator starts over.", cause.getMessage());
    Thread.sleep(RESPITE.toMillis());
  }
}

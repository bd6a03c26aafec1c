package io.pivotstream.run;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.run.commands.CommandQueue;
import io.pivotstream.run.commands.RunPolicy;
import io.pivotstream.run.commands.RunRequest;
import io.pivotstream.run.commands.Schedule;
import io.pivotstream.run.gather.Cuts;
import io.pivotstream.run.gather.Gatherer;
import io.pivotstream.run.gather.IngestLag;
import io.pivotstream.run.history.RunHistory;
import io.pivotstream.run.publish.Publisher;
import io.pivotstream.run.publish.Transactions;
import io.pivotstream.run.rules.RuleRejects;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.Summary;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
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
final class CoordinatorLoop implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(CoordinatorLoop.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration RETRY_BACKOFF = Duration.ofSeconds(1);
  private static final Duration REFUSAL_BACKOFF = Duration.ofSeconds(30);
  private static final Summary.Millis NO_TIME = new Summary.Millis(0, 0, 0, 0, 0);
  private static final int ATTEMPTS = 5;

  /** Polls of the control topic between runs, so that a flood cannot hold up waiting commands. */
  private static final int MOST_READS = 200;

  /** A run that Kafka has broken off. */
  private record BrokenRun(String id, int attempts, String error) {}

  private final CoordinatorParts parts;
  private final RunHistory history;
  private final UpdateMetrics updates;
  private final RunPolicy policy;
  private final CoordinatorStatus status;
  private final Consumer<RuntimeException> onRefusal;
  private volatile boolean ended;
  private @Nullable RunRequest running;
  private @Nullable BrokenRun brokenRun;
  private @Nullable Schedule schedule;
  private long topicsCheckedAt = System.nanoTime();
  private int failuresInARow;
  private volatile @Nullable String notReadyReason =
      "This instance is taking over as the coordinator.";

  CoordinatorLoop(
      CoordinatorParts parts,
      RunPolicy policy,
      CoordinatorStatus status,
      UpdateMetrics updates,
      Consumer<RuntimeException> onRefusal) {
    this.parts = parts;
    this.history = parts.history();
    this.updates = updates;
    this.policy = policy;
    this.status = status;
    this.onRefusal = onRefusal;
  }

  /** The thread should be interrupted too, to break off a run. */
  void end() {
    ended = true;
  }

  Optional<String> whyNotReady() {
    return ended ? Optional.empty() : Optional.ofNullable(notReadyReason);
  }

  @Override
  public void run() {
    try {
      while (!ended) {
        try {
          takeOver();
        } catch (RuntimeException | Error e) {
          status.clear();
          if (!ended) {
            recover(e);
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      status.clear();
    }
  }

  private void takeOver() throws InterruptedException {
    GraphAdmin graphAdmin = parts.graphAdmin();
    try (Transactions transactions = new Transactions(graphAdmin);
        IngestLag lag = new IngestLag(graphAdmin, parts.peers(), policy.stallLimit());
        CommandQueue queue = new CommandQueue(graphAdmin, history, policy)) {
      Updater updater = null;
      try {
        Gatherer gatherer = new Gatherer(graphAdmin.settings(), parts.peers(), policy.stallLimit());
        Cuts cuts = new Cuts(graphAdmin, transactions, gatherer);
        Publisher publisher = new Publisher(graphAdmin, transactions);
        CoordinatorStorage storage = new CoordinatorStorage(parts.directory(), status);
        storage.restore(publisher::restore);
        Runner runner =
            new Runner(lag, cuts, publisher, parts.ruleBook(), history, storage, status);
        if (parts.recentChanges().isKept()) {
          updater =
              new Updater(parts, runner, lag, cuts, publisher, policy.defaults(), status, updates);
        }
        coordinate(transactions, queue, runner, updater);
      } finally {
        // Kafka's clients do not close while the flag is set, and `ended` says the same.
        Thread.interrupted();
        if (updater != null) {
          updater.close();
        }
      }
    }
  }

  private void coordinate(
      Transactions transactions, CommandQueue queue, Runner runner, @Nullable Updater updater)
      throws InterruptedException {
    RuleRejects ruleRejects =
        new RuleRejects(parts.graphAdmin(), transactions, parts.taskMetrics());
    history.catchUp();
    status.coordinating = true;
    LOG.info("This instance is the coordinator");
    String missing = transactions.missingTopic().map(Throwable::getMessage).orElse(null);
    // A coordinator that keeps starting over stays unready until it has made progress.
    if (failuresInARow < 2) {
      notReadyReason = missing;
    }
    while (!ended) {
      watchTopics(transactions, ruleRejects);
      readCommands(queue, runner, updater == null ? POLL : Duration.ZERO);
      if (takeNextStep(queue, runner, updater) || queue.isAtEnd()) {
        failuresInARow = 0;
        notReadyReason = missing;
      }
      status.phase = Phase.IDLE;
    }
  }

  /**
   * Kafka being down is no reason to start over, which would drop what queries are answered from.
   */
  private void watchTopics(Transactions transactions, RuleRejects ruleRejects) {
    if (System.nanoTime() - topicsCheckedAt < TopicIdentity.CHECK_INTERVAL.toNanos()) {
      return;
    }
    Optional<UnavailableException> change = Optional.empty();
    boolean answered = false;
    try {
      change = transactions.changedTopic();
      answered = true;
    } catch (UnavailableException e) {
      LOG.debug("Cannot look up the coordinator's topics", e);
    }
    topicsCheckedAt = System.nanoTime();
    if (change.isPresent()) {
      throw change.get();
    }
    if (answered) {
      ruleRejects.publish();
    }
  }

  private void readCommands(CommandQueue queue, Runner runner, Duration timeout)
      throws InterruptedException {
    int reads = 0;
    do {
      List<RunRequest> excess =
          queue.read(reads > 0 ? POLL : queue.size() == 0 ? timeout : Duration.ZERO);
      if (!excess.isEmpty()) {
        String error =
            CommandQueue.CAPACITY
                + " commands were already waiting. Send fewer, and ask again under a new id.";
        runner.fail(excess, error, NO_TIME);
        history.catchUp();
      }
    } while (queue.isBehind() && ++reads < MOST_READS);
  }

  /** Returns whether a run has got its summary. */
  private boolean takeNextStep(CommandQueue queue, Runner runner, @Nullable Updater updater)
      throws InterruptedException {
    Optional<RunRequest> next = queue.take().or(this::scheduled);
    status.waitingCommands = queue.size();
    if (next.isPresent()) {
      RunRequest request = next.get();
      if (brokenRun != null
          && brokenRun.id().equals(request.id())
          && brokenRun.attempts() >= ATTEMPTS) {
        runner.fail(List.of(request), brokenRun.error(), NO_TIME);
      } else {
        running = request;
        runner.run(request, updater == null ? Runner.Listener.NONE : updater);
        running = null;
      }
      status.phase = Phase.IDLE;
      history.catchUp();
      return true;
    }
    if (updater != null) {
      updater.step();
    }
    if (status.graphWanted) {
      if (status.published().isEmpty()) {
        runner.gatherForQueries(policy.defaults());
      }
      status.graphWanted = false;
    }
    return false;
  }

  private Optional<RunRequest> scheduled() {
    Duration every = policy.every();
    if (every == null) {
      return Optional.empty();
    }
    if (schedule == null) {
      Instant last =
          history.lastSuccessfulRun().map(run -> Instant.parse(run.finishedAt())).orElse(null);
      schedule =
          new Schedule(every, last, history::contains, InstantSource.system(), System::nanoTime);
    }
    return schedule.due().map(id -> policy.complete(Command.cluster(id), id));
  }

  private void recover(Throwable failure) throws InterruptedException {
    RuntimeException cause =
        failure instanceof Error
            ? new RefusedException(Runner.describe(failure), failure)
            : KafkaFailures.explain(running == null ? "coordinate runs" : "finish a run", failure);
    LOG.debug("The coordinator failed", failure);
    failuresInARow++;
    notReadyReason = "The coordinator is starting over. " + cause.getMessage();
    if (running != null) {
      int before =
          brokenRun != null && brokenRun.id().equals(running.id()) ? brokenRun.attempts() : 0;
      int attempts = cause instanceof RefusedException ? ATTEMPTS : before + 1;
      brokenRun = new BrokenRun(running.id(), attempts, Runner.describe(cause));
      running = null;
    } else if (cause instanceof RefusedException) {
      // This stops an instance. An application that goes on gets runs once the cause is mended.
      onRefusal.accept(cause);
      Thread.sleep(REFUSAL_BACKOFF.toMillis());
      return;
    }
    LOG.warn("{} The coordinator starts over.", cause.getMessage());
    Thread.sleep(RETRY_BACKOFF.toMillis());
  }
}

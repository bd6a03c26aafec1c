package io.pivotstream.run;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.input.Excerpt;
import io.pivotstream.run.commands.RunRequest;
import io.pivotstream.run.gather.Backlog;
import io.pivotstream.run.gather.Cuts;
import io.pivotstream.run.gather.Gatherer.Gathered;
import io.pivotstream.run.gather.HeapBudget;
import io.pivotstream.run.gather.IngestTotals;
import io.pivotstream.run.history.RunHistory;
import io.pivotstream.run.publish.PreviousRun;
import io.pivotstream.run.publish.Publisher;
import io.pivotstream.run.publish.Summaries;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.schemas.Summary;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes runs, one at a time. A run that cannot succeed gets a failed summary. If Kafka fails it
 * gets none, the exception passes on, and this runner must not be used again.
 */
final class Runner {
  private static final Logger LOG = LoggerFactory.getLogger(Runner.class);

  private final Backlog backlog;
  private final Cuts cuts;
  private final Publisher publisher;
  private final RuleBook ruleBook;
  private final RunHistory history;
  private final CoordinatorStatus status;

  /** Keeps each further query from taking another cut to no end. */
  private boolean snapshotRefused;

  Runner(
      Backlog backlog,
      Cuts cuts,
      Publisher publisher,
      RuleBook ruleBook,
      RunHistory history,
      CoordinatorStatus status) {
    this.ruleBook = ruleBook;
    this.history = history;
    this.backlog = backlog;
    this.cuts = cuts;
    this.publisher = publisher;
    this.status = status;
  }

  void run(RunRequest request) throws InterruptedException {
    PhaseTimer watch = new PhaseTimer(phase -> status.phase = phase);
    Gathered gathered;
    RuleBook.Version rules;
    Solution solution;
    String labelsTopicId;
    try {
      watch.begin(Phase.WAIT);
      LOG.debug("Waiting for the edges before run {}", Excerpt.quote(request.id()));
      Map<Integer, Long> covered = backlog.awaitRead();
      rules = ruleBook.forRun(history.lastSuccess().map(Summary::rules).isPresent());
      watch.begin(Phase.GATHER);
      gathered = cuts.gather(covered);
      watch.sealedAt(gathered.sealedAt());
      watch.begin(Phase.SOLVE);
      LOG.debug("Solving");
      gathered.heap().prepareToSolve(gathered.graph(), request.options().method());
      solution =
          Solver.solve(
              gathered.graph(),
              publisher.previous().labelling(),
              request.options(),
              rules.ruleSet());
      watch.begin(Phase.PUBLISH);
      labelsTopicId = publisher.identifyLabelsTopic();
    } catch (KafkaException | UnavailableException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      if (Thread.interrupted()) {
        throw new InterruptedException("No longer the coordinator");
      }
      fail(List.of(request), describe(e), watch.soFar());
      return;
    }
    LOG.debug("Publishing");
    publisher.stage(request.id(), solution, labelsTopicId);
    LOG.debug("Committing");
    commit(request, gathered.totals(), rules, solution, watch);
  }

  void fail(List<RunRequest> requests, String error, Summary.Millis millis) {
    publisher.publishFailures(
        requests.stream()
            .map(request -> Summaries.failed(request.id(), request.options(), error, millis))
            .toList());
    String others = requests.size() == 1 ? "" : " and " + (requests.size() - 1) + " more";
    LOG.warn("Run {}{} failed. {}", Excerpt.quote(requests.get(0).id()), others, error);
  }

  /** Gathers the graph as it is now, to explain labels that another coordinator published. */
  void takeSnapshot(Options defaults) throws InterruptedException {
    PreviousRun previous = publisher.previous();
    if (previous.run().isEmpty() || snapshotRefused) {
      return;
    }
    status.phase = Phase.GATHER;
    Optional<Summary> last = history.lastSuccess();
    try {
      Options options = last.map(Summaries::options).orElse(defaults);
      RuleBook.Version rules = last.map(ruleBook::obeyedBy).orElse(RuleBook.Version.NONE);
      status.post(
          new Snapshot(
              previous.run(), cuts.gather(Map.of()).graph(), previous.labelling(), options, rules));
    } catch (RefusedException | OutOfMemoryError e) {
      snapshotRefused = true;
      LOG.warn("Queries must wait for a run that succeeds. {}", describe(e));
    }
  }

  /** One line for a summary's {@code error}. */
  static String describe(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return describe(new HeapBudget(Runtime.getRuntime().maxMemory()).tooBig());
    }
    if (failure instanceof RefusedException || failure instanceof UnavailableException) {
      return String.valueOf(failure.getMessage());
    }
    LOG.error("A run met an unexpected error", failure);
    return "Unexpected " + failure + ". The coordinator's log has the details.";
  }

  private void commit(
      RunRequest request,
      IngestTotals totals,
      RuleBook.Version rules,
      Solution solution,
      PhaseTimer watch) {
    Summary summary =
        Summaries.succeeded(
            request.id(), request.options(), solution, rules.summary(), totals, watch.soFar());
    status.announceCommit();
    publisher.commit(summary);
    status.post(
        new Snapshot(
            request.id(), solution.graph(), solution.labelling(), request.options(), rules));
    LOG.info(
        "Run {} succeeded: vertices {}, clusters {}, labels changed {}, in {} ms",
        Excerpt.quote(summary.id()),
        summary.vertices(),
        summary.clusters(),
        summary.labelsChanged(),
        summary.millis().total());
  }
}

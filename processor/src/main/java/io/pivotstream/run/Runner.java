package io.pivotstream.run;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.resident.Comparison;
import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.clustering.storage.DiskFullException;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.input.Excerpt;
import io.pivotstream.run.commands.RunRequest;
import io.pivotstream.run.gather.Backlog;
import io.pivotstream.run.gather.Cuts;
import io.pivotstream.run.gather.Gatherer.Gathered;
import io.pivotstream.run.gather.HeapBudget;
import io.pivotstream.run.gather.IngestTotals;
import io.pivotstream.run.history.RunHistory;
import io.pivotstream.run.publish.Publisher;
import io.pivotstream.run.publish.Summaries;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.schemas.Summary;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes full runs, one at a time. A run that cannot succeed gets a failed summary. If Kafka fails
 * it gets none, the exception passes on, and this runner must not be used again.
 */
final class Runner {
  private static final Logger LOG = LoggerFactory.getLogger(Runner.class);

  /** Hears of each run, to make updates between them. */
  interface Listener {
    Listener NONE = new Listener() {};

    /** The run is about to be solved. What is published is still the earlier one's. */
    default void gathered(Gathered gathered) throws InterruptedException {}

    /** The solution is valid only during the call. */
    default void succeeded(Published published, Solution solution, IngestTotals totals) {}
  }

  private final Backlog backlog;
  private final Cuts cuts;
  private final Publisher publisher;
  private final RuleBook ruleBook;
  private final RunHistory history;
  private final KeptGraph kept;
  private final CoordinatorStatus status;

  /** Keeps each further query from taking another cut to no end. */
  private boolean gatherRefused;

  Runner(
      Backlog backlog,
      Cuts cuts,
      Publisher publisher,
      RuleBook ruleBook,
      RunHistory history,
      KeptGraph kept,
      CoordinatorStatus status) {
    this.ruleBook = ruleBook;
    this.history = history;
    this.backlog = backlog;
    this.cuts = cuts;
    this.publisher = publisher;
    this.kept = kept;
    this.status = status;
  }

  /** Returns whether it succeeded. */
  boolean run(RunRequest request, Listener listener) throws InterruptedException {
    PhaseTimer watch = new PhaseTimer(phase -> status.phase = phase);
    Storage scratch = kept.scratch();
    Labelling previous;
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
      ForkJoinTask<Labelling> labels = ForkJoinTask.adapt(() -> kept.labelling(scratch)).fork();
      gathered = cuts.gather(covered, scratch);
      previous = labels.join();
      listener.gathered(gathered);
      watch.sealedAt(gathered.sealedAt());
      watch.begin(Phase.SOLVE);
      LOG.debug("Solving");
      solution = solve(gathered, previous, request.options(), rules);
      watch.begin(Phase.PUBLISH);
      labelsTopicId = publisher.identifyLabelsTopic();
    } catch (KafkaException | UnavailableException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      if (Thread.interrupted()) {
        throw new InterruptedException("No longer the coordinator");
      }
      kept.abandonScratch();
      fail(List.of(request), describe(e), watch.soFar());
      return false;
    }
    LOG.debug("Publishing");
    publisher.stage(request.id(), previous, solution, labelsTopicId);
    LOG.debug("Committing");
    listener.succeeded(
        commit(request, gathered.totals(), rules, solution, watch), solution, gathered.totals());
    scratch.close();
    return true;
  }

  void fail(List<RunRequest> requests, String error, Summary.Millis millis) {
    publisher.publishFailures(requests, error, millis);
    String others = requests.size() == 1 ? "" : " and " + (requests.size() - 1) + " more";
    LOG.warn("Run {}{} failed. {}", Excerpt.quote(requests.get(0).id()), others, error);
  }

  /** Gathers the graph as it is now, to explain labels that another coordinator published. */
  void gatherForQueries(Options defaults) throws InterruptedException {
    if (publisher.lastRun().isEmpty() || gatherRefused) {
      return;
    }
    status.phase = Phase.GATHER;
    Optional<Summary> last = history.lastSuccess();
    try {
      Options options = last.map(Summaries::options).orElse(defaults);
      RuleBook.Version rules = last.map(ruleBook::obeyedBy).orElse(RuleBook.Version.NONE);
      Storage scratch = kept.scratch();
      SparseGraph graph = cuts.gather(Map.of(), scratch).graph();
      kept.replace(
          room ->
              new Published(
                  publisher.lastRun(),
                  new ResidentGraph(graph, kept.labelling(scratch), null, room),
                  options,
                  rules,
                  Map.of(),
                  room));
      scratch.close();
    } catch (RefusedException | DiskFullException | OutOfMemoryError e) {
      kept.abandonScratch();
      gatherRefused = true;
      LOG.warn("Queries must wait for a run that succeeds. {}", describe(e));
    }
  }

  /** One line for a summary's {@code error}. */
  static String describe(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return describe(new HeapBudget(Runtime.getRuntime().maxMemory()).tooBig());
    }
    if (failure instanceof RefusedException
        || failure instanceof UnavailableException
        || failure instanceof DiskFullException) {
      return String.valueOf(failure.getMessage());
    }
    LOG.error("A run met an unexpected error", failure);
    return "Unexpected " + failure + ". The coordinator's log has the details.";
  }

  private Solution solve(
      Gathered gathered, Labelling previous, Options options, RuleBook.Version rules) {
    SparseGraph graph = gathered.graph();
    gathered.heap().prepareToSolve(graph, options.method());
    Optional<ResidentGraph> earlier = kept.resident();
    return Solver.solve(
        graph,
        previous,
        options,
        rules.ruleSet(),
        () -> earlier.flatMap(copy -> new Comparison(copy, graph).bounds()));
  }

  private Published commit(
      RunRequest request,
      IngestTotals totals,
      RuleBook.Version rules,
      Solution solution,
      PhaseTimer watch) {
    Summary summary =
        Summaries.succeeded(
            request.id(), request.options(), solution, rules.summary(), totals, watch.soFar());
    status.announceCommit();
    publisher.commit(request.key(), summary);
    LOG.info(
        "Run {} succeeded: vertices {}, clusters {}, labels changed {}, in {} ms",
        Excerpt.quote(summary.id()),
        summary.vertices(),
        summary.clusters(),
        summary.labelsChanged(),
        summary.millis().total());
    return kept.replace(
        room ->
            new Published(
                request.id(),
                new ResidentGraph(solution.graph(), solution.labelling(), solution.bounds(), room),
                request.options(),
                rules,
                totals.offsets(),
                room));
  }
}

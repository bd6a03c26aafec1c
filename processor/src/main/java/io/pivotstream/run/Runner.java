package io.pivotstream.run;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.resident.GatherComparison;
import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.clustering.storage.DiskFullException;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.input.Excerpt;
import io.pivotstream.run.commands.RunRequest;
import io.pivotstream.run.gather.Cuts;
import io.pivotstream.run.gather.Gatherer.Gathered;
import io.pivotstream.run.gather.HeapBudget;
import io.pivotstream.run.gather.IngestLag;
import io.pivotstream.run.gather.IngestTotals;
import io.pivotstream.run.history.RunHistory;
import io.pivotstream.run.publish.Publisher;
import io.pivotstream.run.publish.Summaries;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.schemas.Summary;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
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

    /**
     * The run is about to be published. The solution is valid only during the call.
     *
     * @return what to do if that succeeds
     */
    default Runnable solved(PublishedGraph next, Solution solution, IngestTotals totals) {
      return () -> {};
    }
  }

  /** All that can fail for lack of heap or disk has been done, and nothing is published yet. */
  private record Prepared(
      Storage scratch,
      Labelling previous,
      Solution solution,
      IngestTotals totals,
      PublishedGraph next,
      Runnable onSuccess,
      String labelsTopicId) {}

  private final IngestLag lag;
  private final Cuts cuts;
  private final Publisher publisher;
  private final RuleBook ruleBook;
  private final RunHistory history;
  private final CoordinatorStorage storage;
  private final CoordinatorStatus status;

  /** Set once a gather for queries has failed, so that later queries take no more cuts. */
  private boolean gatherRefused;

  Runner(
      IngestLag lag,
      Cuts cuts,
      Publisher publisher,
      RuleBook ruleBook,
      RunHistory history,
      CoordinatorStorage storage,
      CoordinatorStatus status) {
    this.ruleBook = ruleBook;
    this.history = history;
    this.lag = lag;
    this.cuts = cuts;
    this.publisher = publisher;
    this.storage = storage;
    this.status = status;
  }

  /** Returns whether it succeeded. */
  boolean run(RunRequest request, Listener listener) throws InterruptedException {
    PhaseTimer timer = new PhaseTimer(phase -> status.phase = phase);
    Prepared prepared;
    boolean allocated = false;
    try {
      timer.begin(Phase.WAIT);
      LOG.debug("Waiting for the edges before run {}", Excerpt.quote(request.id()));
      Map<Integer, Long> covered = lag.awaitRead();
      RuleBook.Version rules =
          ruleBook.forRun(history.lastSuccess().map(Summary::rules).isPresent());
      allocated = true;
      prepared = prepare(request, covered, rules, listener, timer);
    } catch (KafkaException | UnavailableException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      if (Thread.interrupted()) {
        throw new InterruptedException("No longer the coordinator");
      }
      if (allocated) {
        storage.abandonFiles();
      }
      fail(List.of(request), describe(e), timer.soFar());
      return false;
    }
    publish(request, prepared, timer);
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
      gatherForQueries(options, rules);
    } catch (RefusedException | DiskFullException | OutOfMemoryError e) {
      storage.abandonFiles();
      gatherRefused = true;
      LOG.warn("Queries must wait for a run that succeeds. {}", describe(e));
    }
  }

  private void gatherForQueries(Options options, RuleBook.Version rules)
      throws InterruptedException {
    Storage scratch = storage.newStorage();
    Storage graphStorage = storage.newStorage();
    ResidentGraph graph =
        new ResidentGraph(cuts.gather(Map.of(), scratch).graph(), graphStorage)
            .labelled(storage.labelling(scratch), null);
    storage.replace(
        new PublishedGraph(publisher.lastRun(), graph, options, rules, Map.of(), graphStorage));
    scratch.close();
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

  private Prepared prepare(
      RunRequest request,
      Map<Integer, Long> covered,
      RuleBook.Version rules,
      Listener listener,
      PhaseTimer timer)
      throws InterruptedException {
    Storage scratch = storage.newStorage();
    Storage graphStorage = storage.newStorage();
    timer.begin(Phase.GATHER);
    Future<Labelling> labels = inBackground("labels", () -> storage.labelling(scratch));
    Gathered gathered = cuts.gather(covered, scratch);
    Labelling previous = await(labels);
    listener.gathered(gathered);
    timer.sealedAt(gathered.sealedAt());
    timer.begin(Phase.SOLVE);
    LOG.debug("Solving");
    SparseGraph graph = gathered.graph();
    gathered.heap().prepareToSolve(graph, rules.heapBytes(), request.options().method());
    Future<ResidentGraph> copy = inBackground("copy", () -> new ResidentGraph(graph, graphStorage));
    Optional<ResidentGraph> earlier = storage.resident();
    Solution solution =
        Solver.solve(
            graph,
            previous,
            request.options(),
            rules.ruleSet(),
            () -> earlier.flatMap(old -> new GatherComparison(old, graph).bounds()));
    timer.begin(Phase.PUBLISH);
    IngestTotals totals = gathered.totals();
    ResidentGraph resident = await(copy).labelled(solution.labelling(), solution.bounds());
    PublishedGraph next =
        new PublishedGraph(
            request.id(), resident, request.options(), rules, totals.offsets(), graphStorage);
    return new Prepared(
        scratch,
        previous,
        solution,
        totals,
        next,
        listener.solved(next, solution, totals),
        publisher.identifyLabelsTopic());
  }

  /** Starts work on a thread of its own, since the solver keeps the common pool busy. */
  private static <T> Future<T> inBackground(String name, Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Threads.named(name).newThread(task).start();
    return task;
  }

  private static <T> T await(Future<T> work) throws InterruptedException {
    try {
      return work.get();
    } catch (ExecutionException e) {
      throw Threads.unchecked(e);
    }
  }

  private void publish(RunRequest request, Prepared run, PhaseTimer timer) {
    LOG.debug("Publishing");
    publisher.stage(request.id(), run.previous(), run.solution(), run.labelsTopicId());
    LOG.debug("Committing");
    Summary summary =
        Summaries.succeeded(
            request.id(),
            request.options(),
            run.solution(),
            run.next().rules().summary(),
            run.totals(),
            timer.soFar());
    status.announceCommit();
    publisher.commit(request.key(), summary);
    storage.replace(run.next());
    LOG.info(
        "Run {} succeeded: vertices {}, clusters {}, labels changed {}, in {} ms",
        Excerpt.quote(summary.id()),
        summary.vertices(),
        summary.clusters(),
        summary.labelsChanged(),
        summary.millis().total());
    run.onSuccess().run();
    run.scratch().close();
  }
}

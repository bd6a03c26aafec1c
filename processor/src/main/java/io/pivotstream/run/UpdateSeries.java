package io.pivotstream.run;

import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.resident.Update;
import io.pivotstream.clustering.resident.UpdateSolver;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.run.commands.RunRequest;
import io.pivotstream.run.gather.Gatherer;
import io.pivotstream.run.gather.IngestTotals;
import io.pivotstream.run.live.ChangeBatch;
import io.pivotstream.run.publish.Publisher;
import io.pivotstream.run.publish.Summaries;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.cuts.SetAnomalies;
import io.pivotstream.topology.recent.ChangeSlice;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The updates that follow one full run: makes each in place, and publishes it. */
final class UpdateSeries {
  private static final Logger LOG = LoggerFactory.getLogger(UpdateSeries.class);

  private final Publisher publisher;
  private final CoordinatorStatus status;
  private final UpdateSolver solver;
  private final IngestTotals totalsOfRun;
  private final long edgesOfRun;
  private final Map<Integer, RouterProgress> progress = new HashMap<>();
  private final Map<Integer, SetAnomalies> anomalies = new HashMap<>();
  private PublishedGraph published;
  private long changeCount;

  UpdateSeries(
      Publisher publisher,
      CoordinatorStatus status,
      PublishedGraph run,
      Solution solution,
      IngestTotals totals) {
    this.publisher = publisher;
    this.status = status;
    this.published = run;
    this.totalsOfRun = totals;
    this.edgesOfRun = solution.graph().edgeCount();
    this.solver = new UpdateSolver(run.graph(), solution, run.options(), run.rules().ruleSet());
  }

  PublishedGraph published() {
    return published;
  }

  /** The cut of the full run, which the routers have committed. */
  Map<Integer, Long> offsetsOfRun() {
    return totalsOfRun.offsets();
  }

  long edgesOfRun() {
    return edgesOfRun;
  }

  /** The changes that the updates have taken in. */
  long changeCount() {
    return changeCount;
  }

  /** Whether every router's counts have come, with changes or without. */
  boolean hasHeardFromAll() {
    return progress.size() == totalsOfRun.offsets().size();
  }

  long[] wantedVertices() {
    return solver.wants();
  }

  /**
   * Makes one update. If it throws, the graph is gone, and the coordinator must start over.
   *
   * @param fetched vertices as their owners have them at the end of the changes, or null
   * @return false if those differ from the graph's. The update is sound but for them.
   */
  boolean update(
      String id,
      ChangeBatch changes,
      RuleBook.Version rules,
      Gatherer.@Nullable Vertices fetched,
      PhaseTimer timer) {
    AtomicBoolean agreed = new AtomicBoolean(true);
    status.change(
        () -> {
          timer.begin(Phase.SOLVE);
          changeCount += changes.forEach(solver::apply);
          if (fetched != null) {
            agreed.set(solver.reveal(fetched.asked(), fetched.found()));
          }
          if (rules != published.rules()) {
            solver.obey(rules.ruleSet());
          }
          published =
              new PublishedGraph(
                  id,
                  published.graph(),
                  published.options(),
                  rules,
                  changes.offsets(),
                  published.storage());
          publish(solver.solve(published.storage()), changes, timer);
          return published;
        });
    return agreed.get();
  }

  /** Replaces the memory topic's differences with a copy, if they are many. Queries go on. */
  void copyMemoryIfDue() {
    if (publisher.memoryNeedsCopy()) {
      try (Storage scratch = published.storage().child()) {
        publisher.copyMemory(published.graph().labelling(scratch));
      }
    }
  }

  private void publish(Update update, ChangeBatch changes, PhaseTimer timer) {
    timer.begin(Phase.PUBLISH);
    publisher.stage(published.run(), update);
    Options used = published.options().forUpdates();
    LOG.debug("Updating");
    publisher.commit(
        RunRequest.UPDATE_KEY,
        Summaries.succeeded(
            published.run(),
            used,
            update,
            published.rules().summary(),
            totals(changes),
            timer.soFar()));
    status.fileBytes = published.storage().fileBytes();
  }

  private IngestTotals totals(ChangeBatch changes) {
    for (ChangeSlice slice : changes.slices()) {
      progress.put(slice.router(), slice.progress());
      anomalies.put(slice.router(), slice.anomalies());
    }
    return new IngestTotals(
        totalsOfRun.stateBytes(),
        Math.max(
            totalsOfRun.rejectedRecords(),
            progress.values().stream().mapToLong(RouterProgress::rejects).sum()),
        Math.max(
            totalsOfRun.selfLoops(),
            progress.values().stream().mapToLong(RouterProgress::selfLoops).sum()),
        anomalies.values().stream()
            .reduce(SetAnomalies.NONE, SetAnomalies::plus)
            .max(totalsOfRun.setAnomalies()),
        totalsOfRun.collisions(),
        changes.offsets());
  }
}

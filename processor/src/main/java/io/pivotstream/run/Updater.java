package io.pivotstream.run;

import io.pivotstream.client.RefusedException;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.resident.GatherComparison;
import io.pivotstream.clustering.storage.DiskFullException;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.run.commands.RunRequest;
import io.pivotstream.run.gather.Cuts;
import io.pivotstream.run.gather.Gatherer;
import io.pivotstream.run.gather.Gatherer.Gathered;
import io.pivotstream.run.gather.IngestLag;
import io.pivotstream.run.gather.IngestTotals;
import io.pivotstream.run.live.ChangeBatch;
import io.pivotstream.run.live.ChangeFeed;
import io.pivotstream.run.publish.Publisher;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.run.rules.RuleFollower;
import io.pivotstream.sketch.Recovery;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides what {@code --continuous} does next: an update in place, a full run in its stead, or
 * nothing. As for a {@link Runner}, an exception means that the coordinator must start over.
 */
final class Updater implements Runner.Listener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Updater.class);

  /** The longest that commands and rules go unread. */
  private static final Duration POLL = Duration.ofMillis(10);

  /** Each update is a transaction, so a steady stream is taken in this often at most. */
  private static final Duration UPDATE_INTERVAL = Duration.ofMillis(25);

  /** Bounds one update's heap and time. */
  private static final int MOST_CHANGES = 2_000;

  // A full run catches up sooner than updates would, once the backlog is past both of these.
  private static final int LONGEST_BACKLOG = 10_000;
  private static final int EDGES_PER_CHANGE_OF_BACKLOG = 200;

  /** Once half as many changes as edges have come, and this many, the bounds need a full run. */
  private static final int FEWEST_CHANGES_TO_RENEW = 100_000;

  // How long a full run is put off while a bulk load goes on.
  private static final Duration SHORTEST_BULK_WAIT = Duration.ofSeconds(5);
  private static final int BULK_WAIT_IN_RUNS = 5;

  /** While the graph keeps doubling, the last run's time says nothing about the next one's. */
  private static final Duration BULK_WAIT_WHILE_GROWING = Duration.ofMinutes(1);

  private static final Duration FETCH_BACKOFF = Duration.ofSeconds(5);
  private static final Duration FIRST_BACKOFF = Duration.ofSeconds(2);
  private static final Duration LONGEST_BACKOFF = Duration.ofMinutes(2);

  private final Runner runner;
  private final IngestLag lag;
  private final Cuts cuts;
  private final Publisher publisher;
  private final ChangeFeed feed;
  private final RuleFollower ruleFollower;
  private final CoordinatorStatus status;
  private final UpdateMetrics metrics;
  private Options options;

  /** Null while a full run is due. */
  private @Nullable UpdateSeries series;

  /** What the full run that is under way takes in beyond the last update, if that is known. */
  private @Nullable ChangeBatch takenByRun;

  /** The routers that had more changes than the last update took, which share the next one. */
  private int busyRouters;

  private long behindSince = System.nanoTime();
  private long updateStartedAt = behindSince;
  private long nextUpdateAt = behindSince;
  private long nextFetchAt = behindSince;
  private Duration backoff = FIRST_BACKOFF;
  private Duration lastRunTime = Duration.ZERO;
  private long edgesOfLastRun;
  private boolean growing;
  private long lastId;

  Updater(
      CoordinatorParts parts,
      Runner runner,
      IngestLag lag,
      Cuts cuts,
      Publisher publisher,
      Options defaults,
      CoordinatorStatus status,
      UpdateMetrics metrics) {
    this.runner = runner;
    this.lag = lag;
    this.cuts = cuts;
    this.publisher = publisher;
    this.ruleFollower = new RuleFollower(parts.graphAdmin(), parts.ruleBook());
    this.feed = new ChangeFeed(parts.peers(), parts.recentChanges());
    this.options = defaults;
    this.status = status;
    this.metrics = metrics;
    this.growing = publisher.lastRun().isEmpty();
  }

  /** Makes one update if any is due now or in a moment. */
  void step() throws InterruptedException {
    long early = nextUpdateAt - System.nanoTime();
    TimeUnit.NANOSECONDS.sleep(Math.min(early, UPDATE_INTERVAL.toNanos()));
    if (early > UPDATE_INTERVAL.toNanos()) {
      return;
    }
    UpdateSeries current = series;
    if (current == null) {
      runInFull();
      return;
    }
    Optional<RuleBook.Version> rules = ruleFollower.poll();
    if (rules.isEmpty()) {
      fallBehind("the rules topic must be read again");
    } else if (current.changeCount()
        > Math.max(FEWEST_CHANGES_TO_RENEW, current.edgesOfRun() / 2)) {
      fallBehind("much of the graph has changed since the last one");
    } else if (current.wantedVertices().length > 0 && System.nanoTime() - nextFetchAt >= 0) {
      fetchVertices(current, rules.get());
    } else {
      follow(current, rules.get());
    }
  }

  @Override
  public void gathered(Gathered gathered) throws InterruptedException {
    PublishedGraph last = status.published().orElse(null);
    takenByRun =
        last == null || last.offsets().isEmpty()
            ? null
            : feed.between(last.offsets(), gathered.totals().offsets(), LONGEST_BACKLOG * 10)
                .orElse(null);
    if (last != null && takenByRun != null) {
      GatherComparison comparison = new GatherComparison(last.graph(), gathered.graph());
      takenByRun.forEach(comparison::expect);
      long drifted = comparison.drifted();
      metrics.checks.incrementAndGet();
      LOG.debug("The copy of the graph differs from the stores at {} vertices", drifted);
      if (drifted > 0) {
        noteDrift(drifted + " vertices");
      }
    }
  }

  @Override
  public Runnable solved(PublishedGraph next, Solution solution, IngestTotals totals) {
    UpdateSeries following = new UpdateSeries(publisher, status, next, solution, totals);
    return () -> start(following, solution.labelsChanged() > 0);
  }

  @Override
  public void close() {
    try (ruleFollower) {
      feed.close();
    }
  }

  private void start(UpdateSeries following, boolean labelsChanged) {
    if (takenByRun != null) {
      takenByRun.forEachAge(metrics.delays);
    } else if (labelsChanged && series == null) {
      metrics.delays.accept(Duration.ofNanos(System.nanoTime() - behindSince));
    }
    takenByRun = null;
    growing = following.edgesOfRun() >= 2 * edgesOfLastRun;
    edgesOfLastRun = following.edgesOfRun();
    series = following;
    ruleFollower.startAfter(following.published().rules());
    options = following.published().options().forUpdates();
    backoff = FIRST_BACKOFF;
    nextUpdateAt = System.nanoTime();
  }

  private void follow(UpdateSeries current, RuleBook.Version rules) throws InterruptedException {
    Map<Integer, Long> offsets = current.published().offsets();
    boolean newRules = rules != current.published().rules();
    if (!feed.awaitNews(offsets, newRules ? Duration.ZERO : POLL) && !newRules) {
      return;
    }
    PhaseTimer timer = startUpdate();
    int share = Math.max(1, MOST_CHANGES / (busyRouters > 0 ? busyRouters : offsets.size()));
    ChangeBatch changes = feed.fetch(offsets, share, !current.hasHeardFromAll());
    busyRouters = (int) changes.slices().stream().filter(slice -> slice.backlog() > 0).count();
    if (changes.anyLost()) {
      fallBehind("a router has moved or has dropped changes");
    } else if (changes.backlog()
        > Math.max(LONGEST_BACKLOG, current.edgesOfRun() / EDGES_PER_CHANGE_OF_BACKLOG)) {
      fallBehind("changes come faster than updates take them");
    } else if (newRules || !changes.isEmpty()) {
      update(current, changes, rules, null, timer);
    }
  }

  /**
   * Only their owners have the edges of vertices that have turned interesting, and only at a seal.
   */
  private void fetchVertices(UpdateSeries current, RuleBook.Version rules)
      throws InterruptedException {
    PhaseTimer timer = startUpdate();
    Gatherer.Vertices fetched;
    try (Storage scratch = current.published().storage().child()) {
      fetched = cuts.gatherVertices(current.offsetsOfRun(), current.wantedVertices(), scratch);
    } catch (RefusedException | DiskFullException e) {
      fallBehind(String.valueOf(e.getMessage()));
      return;
    }
    Optional<ChangeBatch> changes =
        feed.between(current.published().offsets(), fetched.offsets(), MOST_CHANGES);
    changes.ifPresent(batch -> update(current, batch, rules, fetched, timer));
    // An owner is away, a router was rolled back or is far ahead, or a sketch cannot be decoded.
    // Updates go on with guesses meanwhile.
    if (changes.isEmpty()
        || fetched.found().values().stream()
            .anyMatch(vertex -> vertex.standing() == Recovery.Standing.UNRECOVERED)) {
      nextFetchAt = System.nanoTime() + FETCH_BACKOFF.toNanos();
    }
  }

  private PhaseTimer startUpdate() {
    updateStartedAt = System.nanoTime();
    PhaseTimer timer = new PhaseTimer(phase -> {});
    timer.begin(Phase.GATHER);
    return timer;
  }

  private void update(
      UpdateSeries current,
      ChangeBatch changes,
      RuleBook.Version rules,
      Gatherer.@Nullable Vertices fetched,
      PhaseTimer timer) {
    nextUpdateAt = updateStartedAt + UPDATE_INTERVAL.toNanos();
    boolean agreed = current.update(nextId(), changes, rules, fetched, timer);
    metrics.local.incrementAndGet();
    changes.forEachAge(metrics.delays);
    current.copyMemoryIfDue();
    if (!agreed) {
      noteDrift("a vertex that has turned interesting");
      fallBehind("the copy of the graph has drifted");
    }
  }

  private void fallBehind(String reason) {
    LOG.info("The next update is a full run: {}", reason);
    behindSince = System.nanoTime();
    series = null;
  }

  /** During a bulk load, a full run would be out of date as it ended, and would slow the load. */
  private void runInFull() throws InterruptedException {
    Duration least = growing ? BULK_WAIT_WHILE_GROWING : SHORTEST_BULK_WAIT;
    Duration longestWait =
        Collections.max(List.of(least, lastRunTime.multipliedBy(BULK_WAIT_IN_RUNS)));
    if (Duration.ofNanos(System.nanoTime() - behindSince).compareTo(longestWait) < 0
        && lag.isBulkLoading()) {
      return;
    }
    long start = System.nanoTime();
    metrics.full.incrementAndGet();
    if (runner.run(RunRequest.update(nextId(), options), this)) {
      lastRunTime = Duration.ofNanos(System.nanoTime() - start);
    } else {
      nextUpdateAt = System.nanoTime() + backoff.toNanos();
      backoff = Collections.min(List.of(LONGEST_BACKOFF, backoff.multipliedBy(2)));
    }
  }

  private void noteDrift(String where) {
    metrics.drifts.incrementAndGet();
    LOG.warn(
        "The coordinator's copy of the graph differed from the stores at {}. A full run replaces it."
            + " Check that all instances read the edges topic with the same options.",
        where);
  }

  private String nextId() {
    lastId = Math.max(lastId + 1, System.currentTimeMillis());
    return RunRequest.UPDATE_KEY + "-" + lastId;
  }
}

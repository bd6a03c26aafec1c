package io.pivotstream.http.graph;

import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.clustering.review.CloseCall;
import io.pivotstream.clustering.review.ReviewQueue;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.http.InstanceParts;
import io.pivotstream.http.requests.Paging;
import io.pivotstream.http.requests.Parameters;
import io.pivotstream.run.PublishedGraph;
import io.pivotstream.run.Snapshot;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Answers with the closest calls, less those that rules or updates have settled since. */
public final class ReviewRoute {
  private static final int MOST_CALLS = 1_000;

  /** While updates come, a queue is kept for this many times as long as it took to work out. */
  private static final int LIFE_PER_EFFORT = 20;

  /** This much of that time does not count, so a small graph's queue is always current. */
  private static final Duration TRIFLING = Duration.ofMillis(250);

  /** A page of calls, those most worth an answer first. */
  public record Review(
      @Nullable String run, int total, @Nullable Integer next, List<CloseCall> calls) {}

  /** {@code keptUntil} is a {@link System#nanoTime}. */
  private record Queue(long version, long keptUntil, List<CloseCall> calls) {}

  /** What a queue is worked out from, in room of its own. */
  private record Work(ResidentGraph graph, long version, Snapshot snapshot, Storage room) {}

  private final InstanceParts parts;

  // Keyed weakly, so that it goes with the graph that a run replaces.
  private final Map<ResidentGraph, Queue> queues = Collections.synchronizedMap(new WeakHashMap<>());

  public ReviewRoute(InstanceParts parts) {
    this.parts = parts;
  }

  public Review list(Parameters query) throws InterruptedException {
    Paging paging = query.paging();
    RuleSet rules = parts.rules().current().ruleSet();
    Queue queue = queue().orElse(null);
    if (queue == null) {
      return new Review(null, 0, null, List.of());
    }
    return parts
        .read(published -> page(new GraphView(published), queue, rules, paging))
        .orElse(new Review(null, 0, null, List.of()));
  }

  /** Works on a copy, so that updates wait only while that is made. */
  private synchronized Optional<Queue> queue() throws InterruptedException {
    Optional<Queue> kept = parts.read(this::kept).flatMap(Function.identity());
    if (kept.isPresent()) {
      return kept;
    }
    long start = System.nanoTime();
    return parts.read(ReviewRoute::copy).map(work -> workOut(work, start));
  }

  private Optional<Queue> kept(PublishedGraph published) {
    return Optional.ofNullable(queues.get(published.graph()))
        .filter(
            queue ->
                queue.version() == published.graph().version()
                    || System.nanoTime() - queue.keptUntil() < 0);
  }

  private static Work copy(PublishedGraph published) {
    Storage room = published.storage().child();
    try {
      return new Work(
          published.graph(), published.graph().version(), published.toSnapshot(room), room);
    } catch (RuntimeException | OutOfMemoryError e) {
      room.close();
      throw e;
    }
  }

  private Queue workOut(Work work, long start) {
    Snapshot copy = work.snapshot();
    try (Storage room = work.room()) {
      List<CloseCall> calls =
          ReviewQueue.of(
              copy.graph(), copy.labelling(), copy.options(), copy.rules().ruleSet(), MOST_CALLS);
      long now = System.nanoTime();
      Queue queue =
          new Queue(
              work.version(), now + LIFE_PER_EFFORT * (now - start - TRIFLING.toNanos()), calls);
      queues.put(work.graph(), queue);
      return queue;
    }
  }

  private static Review page(GraphView view, Queue queue, RuleSet rules, Paging paging) {
    List<CloseCall> open =
        queue.calls().stream()
            .filter(call -> !rules.settles(call.u(), call.v()))
            .filter(
                call ->
                    isIn(view, call.u(), call.clusterOfU())
                        && isIn(view, call.v(), call.clusterOfV()))
            .toList();
    return new Review(
        view.run(), open.size(), paging.next(open.size()), paging.of(open.size(), open::get));
  }

  private static boolean isIn(GraphView view, String vertex, String cluster) {
    return view.clusterOf(vertex) != GraphView.NONE
        && view.clusterId(view.clusterOf(vertex)).equals(cluster);
  }
}

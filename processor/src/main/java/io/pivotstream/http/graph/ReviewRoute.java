package io.pivotstream.http.graph;

import io.pivotstream.clustering.review.CloseCall;
import io.pivotstream.clustering.review.ReviewQueue;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.http.Backend;
import io.pivotstream.http.requests.Paging;
import io.pivotstream.http.requests.Parameters;
import io.pivotstream.run.Snapshot;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Answers with the last good run's closest calls, less those that the rules have settled since. */
public final class ReviewRoute {
  private static final int MOST_CALLS = 1_000;

  /** A page of calls, those most worth an answer first. */
  public record Review(
      @Nullable String run, int total, @Nullable Integer next, List<CloseCall> calls) {}

  private final Backend backend;

  // Keyed weakly: the next run needs the memory of the snapshot that it replaces.
  private final Map<Snapshot, List<CloseCall>> queues =
      Collections.synchronizedMap(new WeakHashMap<>());

  public ReviewRoute(Backend backend) {
    this.backend = backend;
  }

  public Review list(Parameters query) throws InterruptedException {
    Paging paging = query.paging();
    Snapshot snapshot = backend.snapshot();
    if (snapshot == null) {
      return new Review(null, 0, null, List.of());
    }
    RuleSet rules = backend.rules().current().ruleSet();
    List<CloseCall> open =
        queues.computeIfAbsent(snapshot, ReviewRoute::queue).stream()
            .filter(call -> !rules.settles(call.u(), call.v()))
            .toList();
    return new Review(
        snapshot.run(), open.size(), paging.next(open.size()), paging.of(open.size(), open::get));
  }

  private static List<CloseCall> queue(Snapshot snapshot) {
    return ReviewQueue.of(
        snapshot.graph(),
        snapshot.labelling(),
        snapshot.options(),
        snapshot.rules().ruleSet(),
        MOST_CALLS);
  }
}

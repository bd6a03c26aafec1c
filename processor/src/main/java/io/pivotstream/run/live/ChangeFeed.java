package io.pivotstream.run.live;

import io.pivotstream.run.Threads;
import io.pivotstream.run.gather.AdjacencyWire;
import io.pivotstream.run.gather.Peers;
import io.pivotstream.topology.recent.ChangeQuery;
import io.pivotstream.topology.recent.ChangeSlice;
import io.pivotstream.topology.recent.RecentChanges;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToLongFunction;
import org.apache.kafka.streams.state.HostInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches what the routers have read beyond given offsets. One request waits at each instance that
 * has no news, so an idle graph costs next to nothing, and a change is heard of at once. An
 * instance that does not answer delays only its own routers' changes. For one thread.
 */
public final class ChangeFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ChangeFeed.class);

  /** Short, since a router may move to an instance where a request is already waiting. */
  private static final Duration WATCH_TIMEOUT = Duration.ofMillis(500);

  private static final Duration RETRY_BACKOFF = Duration.ofMillis(200);
  private static final Duration WARNING_INTERVAL = Duration.ofSeconds(30);

  private final Peers peers;
  private final ChangeWire wire;
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("changes"));
  private final Map<HostInfo, Future<?>> watches = new HashMap<>();
  private final BlockingQueue<HostInfo> signals = new LinkedBlockingQueue<>();
  private final Set<HostInfo> withNews = new HashSet<>();
  private final Map<HostInfo, Long> failingSince = new ConcurrentHashMap<>();

  public ChangeFeed(Peers peers, RecentChanges own) {
    this.peers = peers;
    this.wire = new ChangeWire(peers, own);
  }

  /** Whether some router seems to have passed its offset, or does so in time. */
  public boolean awaitNews(Map<Integer, Long> offsets, Duration timeout)
      throws InterruptedException {
    watch(offsets);
    HostInfo first = signals.poll(timeout.toNanos(), TimeUnit.NANOSECONDS);
    if (first != null) {
      withNews.add(first);
    }
    return !withNews.isEmpty();
  }

  /**
   * Fetches about {@code limit} changes at most for each router.
   *
   * @param everyone whether to ask the instances that have reported no news too
   */
  public ChangeBatch fetch(Map<Integer, Long> offsets, int limit, boolean everyone)
      throws InterruptedException {
    signals.drainTo(withNews);
    Map<HostInfo, List<ChangeQuery>> asked = byOwner(offsets, router -> ChangeQuery.END);
    if (!everyone) {
      asked.keySet().retainAll(withNews);
    }
    withNews.clear();
    ChangeBatch changes = read(offsets, asked, limit);
    watch(changes.offsets());
    return changes;
  }

  /** Fetches just the changes between two cuts, if there are few enough and all can be had. */
  public Optional<ChangeBatch> between(Map<Integer, Long> from, Map<Integer, Long> to, int limit)
      throws InterruptedException {
    Map<Integer, Long> behind = new HashMap<>(from);
    behind.entrySet().removeIf(offset -> offset.getValue() >= to.getOrDefault(offset.getKey(), 0L));
    ChangeBatch changes = read(from, byOwner(behind, router -> to.getOrDefault(router, 0L)), limit);
    return changes.offsets().equals(to) ? Optional.of(changes) : Optional.empty();
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private ChangeBatch read(
      Map<Integer, Long> offsets, Map<HostInfo, List<ChangeQuery>> asked, int limit)
      throws InterruptedException {
    List<Callable<List<ChangeSlice>>> calls = new ArrayList<>();
    asked.forEach((owner, queries) -> calls.add(() -> readFrom(owner, queries, limit)));
    List<ChangeSlice> slices = new ArrayList<>();
    for (Future<List<ChangeSlice>> answer : threads.invokeAll(calls)) {
      try {
        slices.addAll(answer.get());
      } catch (ExecutionException e) {
        throw Threads.unchecked(e);
      }
    }
    return new ChangeBatch(offsets, slices, System.nanoTime());
  }

  private List<ChangeSlice> readFrom(HostInfo owner, List<ChangeQuery> queries, int limit) {
    try {
      return wire.read(owner, queries, limit);
    } catch (IOException e) {
      noteFailure(owner, e);
      return List.of();
    }
  }

  private void watch(Map<Integer, Long> offsets) {
    watches.values().removeIf(Future::isDone);
    signals.drainTo(withNews);
    byOwner(offsets, router -> ChangeQuery.END)
        .forEach(
            (owner, queries) -> {
              if (!withNews.contains(owner) && !watches.containsKey(owner)) {
                watches.put(owner, threads.submit(() -> watch(owner, queries)));
              }
            });
  }

  private boolean watch(HostInfo owner, List<ChangeQuery> queries) throws InterruptedException {
    try {
      boolean news = wire.await(owner, queries, WATCH_TIMEOUT) && signals.add(owner);
      failingSince.remove(owner);
      return news;
    } catch (IOException e) {
      noteFailure(owner, e);
      Thread.sleep(RETRY_BACKOFF.toMillis());
      return false;
    }
  }

  /** A short failure is an instance that stops, whose routers will move. */
  private void noteFailure(HostInfo owner, IOException failure) {
    long now = System.nanoTime();
    if (now - failingSince.computeIfAbsent(owner, first -> now) > WARNING_INTERVAL.toNanos()) {
      failingSince.put(owner, now);
      LOG.warn(
          "Labels do not follow the changes that {} reads: {}. Check that instance's options.",
          AdjacencyWire.address(owner),
          failure.getMessage());
    }
  }

  private Map<HostInfo, List<ChangeQuery>> byOwner(
      Map<Integer, Long> offsets, IntToLongFunction below) {
    Map<HostInfo, List<ChangeQuery>> queries = new HashMap<>();
    peers
        .routerOwners()
        .forEach(
            (router, owner) -> {
              Long from = offsets.get(router);
              if (from != null) {
                queries
                    .computeIfAbsent(owner, any -> new ArrayList<>())
                    .add(new ChangeQuery(router, from, below.applyAsLong(router)));
              }
            });
    return queries;
  }
}

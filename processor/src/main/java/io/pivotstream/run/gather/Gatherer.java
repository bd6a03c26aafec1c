package io.pivotstream.run.gather;

import io.pivotstream.client.RefusedException;
import io.pivotstream.clustering.graph.Anomalies;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.run.Threads;
import io.pivotstream.sketch.Recovery;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.GraphSettings;
import io.pivotstream.topology.cuts.Adjacency;
import io.pivotstream.topology.cuts.CutUnavailableException;
import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.cuts.SetAnomalies;
import io.pivotstream.topology.format.Format;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches every partition's share of a cut, and joins them into a graph. A partition is used only
 * once it has come whole, so one that breaks off is simply asked for again, of whoever owns it now.
 */
public final class Gatherer {
  private static final Logger LOG = LoggerFactory.getLogger(Gatherer.class);

  /** Partitions that are fetched at once, and so spooled at once. */
  private static final int WINDOW = 4;

  /** More fingerprints do not fit a request, so the whole partition is fetched for them. */
  private static final int MOST_NAMED = 256;

  /** Updates wait while some vertices are fetched, and must not wait out a store's restoration. */
  private static final Duration VERTEX_FETCH_TIMEOUT = Duration.ofSeconds(2);

  private static final long[] ALL_VERTICES = {};

  /** {@code sealedAt} is the {@link System#nanoTime} of the earliest request that was answered. */
  public record Gathered(SparseGraph graph, IngestTotals totals, HeapBudget heap, long sealedAt) {}

  /**
   * Some vertices at one cut.
   *
   * @param found by fingerprint, those of {@code asked} that have anything stored
   * @param offsets empty if some owner could not answer in time
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Vertices(long[] asked, Map<Long, Recovery> found, Map<Integer, Long> offsets) {}

  private final GraphSettings settings;
  private final Peers peers;
  private final Duration stallLimit;

  // A little above the last gather's, so that the next one's arrays need not grow.
  private final long[] expectedBytes;
  private long expectedNeighbours;

  public Gatherer(GraphSettings settings, Peers peers, Duration stallLimit) {
    this.settings = settings;
    this.peers = peers;
    this.stallLimit = stallLimit;
    expectedBytes = new long[settings.partitions()];
  }

  /** Throws {@link CutUnavailableException} if a partition has given the cut up for good. */
  Gathered gather(long cut, Storage storage) throws CutUnavailableException, InterruptedException {
    HeapBudget heap = new HeapBudget(Runtime.getRuntime().maxMemory());
    Assembly assembly = new Assembly(heap, storage);
    ExecutorService pool = Executors.newFixedThreadPool(WINDOW, Threads.named("gather"));
    try {
      Queue<Future<FrameSpool>> window = new ArrayDeque<>();
      for (int next = 0, due = 0; due < settings.partitions(); due++) {
        while (next < settings.partitions() && window.size() < WINDOW) {
          int partition = next++;
          window.add(
              pool.submit(
                  () ->
                      fetch(
                          partition,
                          cut,
                          ALL_VERTICES,
                          storage,
                          new ProgressDeadline(stallLimit, () -> peers.progress(partition)))));
        }
        FrameSpool frames = await(window.remove());
        expectedBytes[due] = withRoomToGrow(frames.size());
        assembly.add(frames);
      }
    } finally {
      pool.shutdownNow();
    }
    Gathered gathered = assembly.finish();
    expectedNeighbours = withRoomToGrow(2L * gathered.graph().knownEdgeCount());
    return gathered;
  }

  /** Fetches only the vertices with these fingerprints, of which there must be some, ascending. */
  Vertices gatherVertices(long cut, long[] asked, Storage storage)
      throws CutUnavailableException, InterruptedException {
    Map<Long, Recovery> found = new HashMap<>();
    Map<Integer, Long> offsets = new TreeMap<>();
    Adjacency.VertexSink sink =
        (fingerprint, id, otherId, recovery) -> {
          if (Arrays.binarySearch(asked, fingerprint) >= 0) {
            found.put(fingerprint, recovery);
          }
        };
    for (int partition :
        Arrays.stream(asked).mapToInt(settings::partitionOf).distinct().toArray()) {
      long[] named =
          Arrays.stream(asked).filter(one -> settings.partitionOf(one) == partition).toArray();
      FrameSpool frames;
      try {
        frames =
            fetch(
                partition,
                cut,
                named.length > MOST_NAMED ? ALL_VERTICES : named,
                storage,
                new ProgressDeadline(VERTEX_FETCH_TIMEOUT, Map::of));
      } catch (RefusedException e) {
        LOG.debug("Cannot fetch vertices now", e);
        return new Vertices(asked, Map.of(), Map.of());
      }
      frames.drain(
          frame ->
              Adjacency.read(frame, settings.seed(), sink)
                  .ifPresent(end -> offsets.putAll(offsetsOf(end.routers()))));
    }
    return new Vertices(asked, found, offsets);
  }

  private static long withRoomToGrow(long size) {
    return size + size / 32;
  }

  private static Map<Integer, Long> offsetsOf(Map<Integer, RouterProgress> routers) {
    Map<Integer, Long> offsets = new TreeMap<>();
    routers.forEach((router, progress) -> offsets.put(router, progress.offset()));
    return offsets;
  }

  private FrameSpool fetch(
      int partition, long cut, long[] vertices, Storage storage, ProgressDeadline deadline)
      throws CutUnavailableException, InterruptedException {
    while (true) {
      FrameSpool frames =
          new FrameSpool(storage, vertices.length == 0 ? expectedBytes[partition] : 0);
      try {
        peers.fetch(
            partition,
            cut,
            vertices,
            frame -> {
              if (frames.isEmpty()) {
                LOG.debug("Gathering partition {}", partition);
              }
              frames.add(frame);
            });
        return frames;
      } catch (CutUnavailableException e) {
        if (e.passedBy() != 0) {
          throw e;
        }
        frames.free();
        deadline.pause("Partition " + partition + " cannot be gathered: " + e.getMessage() + ".");
      }
    }
  }

  private static FrameSpool await(Future<FrameSpool> fetch)
      throws CutUnavailableException, InterruptedException {
    try {
      return fetch.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof CutUnavailableException cause) {
        throw cause;
      }
      throw Threads.unchecked(e);
    }
  }

  /** Takes the partitions in order. */
  private final class Assembly implements Adjacency.VertexSink {
    private final HeapBudget heap;
    private final SparseGraph.Builder graph;
    private final List<String> collisions = new ArrayList<>();
    private Map<Integer, RouterProgress> routers = Map.of();
    private SetAnomalies setAnomalies = SetAnomalies.NONE;
    private long stateBytes;
    private @Nullable Long sealedAt;

    Assembly(HeapBudget heap, Storage storage) {
      this.graph =
          SparseGraph.builder(settings.ranking(), settings.scores().weighted(), storage)
              .expectNeighbours(expectedNeighbours)
              .expectRepeats(settings.edges() == EdgeSemantics.KEYED);
      this.heap = heap;
    }

    void add(FrameSpool partition) {
      if (sealedAt == null || partition.startedAt() - sealedAt < 0) {
        sealedAt = partition.startedAt();
      }
      partition.drain(frame -> Adjacency.read(frame, settings.seed(), this).ifPresent(this::end));
    }

    @Override
    public void accept(long fingerprint, byte[] id, byte @Nullable [] otherId, Recovery recovery) {
      heap.addVertex();
      graph.add(fingerprint, id, recovery);
      if (otherId != null) {
        collisions.add(Anomalies.collision(id, otherId));
      }
    }

    Gathered finish() {
      long rejects = routers.values().stream().mapToLong(RouterProgress::rejects).sum();
      long selfLoops = routers.values().stream().mapToLong(RouterProgress::selfLoops).sum();
      IngestTotals totals =
          new IngestTotals(
              stateBytes, rejects, selfLoops, setAnomalies, collisions, offsetsOf(routers));
      SparseGraph built = graph.build();
      // Both halves of a change are in a cut or neither is, whatever the producers have sent.
      if (built.anomalies().unmatchedEdges() > 0
          && collisions.isEmpty()
          && built.anomalies().collisions() == 0) {
        throw Format.damaged(
            "%d edges from both of their ends".formatted(built.anomalies().unmatchedEdges()));
      }
      return new Gathered(built, totals, heap, sealedAt == null ? System.nanoTime() : sealedAt);
    }

    private void end(Adjacency.End end) {
      if (!routers.isEmpty() && !routers.equals(end.routers())) {
        throw new IllegalStateException(
            "Partitions disagree about one cut: " + routers + " and " + end.routers());
      }
      routers = end.routers();
      setAnomalies = setAnomalies.max(end.anomalies());
      stateBytes += end.stateBytes();
      graph.addCostSketch(end.costSketch());
    }
  }
}

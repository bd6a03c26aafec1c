package io.pivotstream.run.gather;

import io.pivotstream.clustering.graph.Anomalies;
import io.pivotstream.clustering.graph.SparseGraph;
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

  /** Partitions that are fetched at once, and so held as bytes at once. */
  private static final int WINDOW = 4;

  /** {@code sealedAt} is the {@link System#nanoTime} at which the first vertices came. */
  public record Gathered(SparseGraph graph, IngestTotals totals, HeapBudget heap, long sealedAt) {}

  private record Fetched(Queue<byte[]> frames, long startedAt) {}

  private final GraphSettings settings;
  private final Peers peers;
  private final Duration stallLimit;

  public Gatherer(GraphSettings settings, Peers peers, Duration stallLimit) {
    this.settings = settings;
    this.peers = peers;
    this.stallLimit = stallLimit;
  }

  /** Throws {@link CutUnavailableException} if a partition has given the cut up for good. */
  Gathered gather(long cut) throws CutUnavailableException, InterruptedException {
    HeapBudget heap = new HeapBudget(Runtime.getRuntime().maxMemory());
    Assembly assembly = new Assembly(heap);
    ExecutorService pool = Executors.newFixedThreadPool(WINDOW, Threads.named("gather"));
    try {
      Queue<Future<Fetched>> window = new ArrayDeque<>();
      for (int next = 0; next < settings.partitions() || !window.isEmpty(); ) {
        while (next < settings.partitions() && window.size() < WINDOW) {
          int partition = next++;
          window.add(pool.submit(() -> fetch(partition, cut, heap)));
        }
        assembly.add(await(window.remove()));
      }
    } finally {
      pool.shutdownNow();
    }
    return assembly.finish();
  }

  private Fetched fetch(int partition, long cut, HeapBudget heap)
      throws CutUnavailableException, InterruptedException {
    ProgressDeadline deadline = new ProgressDeadline(stallLimit, () -> peers.progress(partition));
    while (true) {
      Queue<byte[]> frames = new ArrayDeque<>();
      long startedAt = System.nanoTime();
      try {
        peers.fetch(
            partition,
            cut,
            frame -> {
              if (frames.isEmpty()) {
                LOG.debug("Gathering partition {}", partition);
              }
              heap.addFrame(frame.length);
              frames.add(frame);
            });
        return new Fetched(frames, startedAt);
      } catch (CutUnavailableException e) {
        if (e.passedBy() != 0) {
          throw e;
        }
        frames.forEach(frame -> heap.addFrame(-frame.length));
        deadline.pause("Partition " + partition + " cannot be gathered: " + e.getMessage() + ".");
      }
    }
  }

  private static Fetched await(Future<Fetched> fetch)
      throws CutUnavailableException, InterruptedException {
    try {
      return fetch.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof CutUnavailableException cause) {
        throw cause;
      } else if (e.getCause() instanceof RuntimeException cause) {
        throw cause;
      } else if (e.getCause() instanceof Error cause) {
        throw cause;
      }
      throw new IllegalStateException(e);
    }
  }

  /** Takes the partitions in order. */
  private final class Assembly implements Adjacency.VertexSink {
    private final HeapBudget heap;
    private final SparseGraph.Builder graph =
        SparseGraph.builder(settings.ranking(), settings.scores().weighted())
            .expectRepeats(settings.edges() == EdgeSemantics.KEYED);
    private final List<String> collisions = new ArrayList<>();
    private Map<Integer, RouterProgress> routers = Map.of();
    private SetAnomalies setAnomalies = SetAnomalies.NONE;
    private long stateBytes;
    private @Nullable Long sealedAt;

    Assembly(HeapBudget heap) {
      this.heap = heap;
    }

    void add(Fetched partition) {
      if (sealedAt == null || partition.startedAt() - sealedAt < 0) {
        sealedAt = partition.startedAt();
      }
      while (!partition.frames().isEmpty()) {
        Adjacency.read(partition.frames().remove(), settings.seed(), this).ifPresent(this::end);
      }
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
      Map<Integer, Long> offsets = new TreeMap<>();
      routers.forEach((router, progress) -> offsets.put(router, progress.offset()));
      long rejects = routers.values().stream().mapToLong(RouterProgress::rejects).sum();
      long selfLoops = routers.values().stream().mapToLong(RouterProgress::selfLoops).sum();
      IngestTotals totals =
          new IngestTotals(stateBytes, rejects, selfLoops, setAnomalies, collisions, offsets);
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

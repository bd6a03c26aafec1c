package io.pivotstream.cli;

import io.pivotstream.clustering.InProcessGraph;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.files.GraphFile;
import io.pivotstream.run.Ingested;
import io.pivotstream.run.Summaries;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.SetAnomalies;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Clusters a file with the topology's sketches and solver, but with no Kafka. */
final class InProcessRun {
  private InProcessRun() {}

  /** The file's changes are counted. */
  static Clustered cluster(GraphFile file, Ranking ranking, Options options, Progress progress) {
    progress.begin("Sketching", file.size());
    InProcessGraph sketches = new InProcessGraph(ranking);
    AtomicLong applied = new AtomicLong();
    file.forEach(
        (remove, u, v) -> {
          sketches.apply(remove, u, v);
          progress.advanceTo(applied.incrementAndGet());
        });

    progress.begin("Gathering");
    long start = System.nanoTime();
    SparseGraph graph = sketches.gather();
    long gather = millisSince(start);

    progress.begin("Solving");
    Solution solution = Solver.solve(graph, Labelling.empty(), options);
    long total = millisSince(start);
    progress.end();

    Summary.Millis millis = new Summary.Millis(0, gather, total - gather, 0, total);
    Ingested ingested =
        new Ingested(
            sketches.stateBytes(),
            0,
            sketches.selfLoops(),
            SetAnomalies.NONE,
            sketches.collisions(),
            Map.of());
    Summary summary =
        Summaries.succeeded(Clustered.RUN, options, graph, solution, ingested, millis);
    return new Clustered(summary, graph, solution.labelling());
  }

  private static long millisSince(long nanos) {
    return (System.nanoTime() - nanos) / 1_000_000;
  }
}

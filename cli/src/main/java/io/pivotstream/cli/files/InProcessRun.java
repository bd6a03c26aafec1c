package io.pivotstream.cli.files;

import io.pivotstream.cli.console.Progress;
import io.pivotstream.clustering.Options;
import io.pivotstream.files.GraphFile;
import io.pivotstream.local.Clusters;
import io.pivotstream.local.LocalGraph;
import io.pivotstream.run.gather.IngestTotals;
import io.pivotstream.run.publish.Summaries;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.cuts.SetAnomalies;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Clusters a file with the topology's sketches and solver, but with no Kafka. */
final class InProcessRun {
  private InProcessRun() {}

  /** The file's changes are counted. */
  static ClusteredFile cluster(
      GraphFile file, Ranking ranking, Options options, Progress progress) {
    progress.begin("Sketching", file.size());
    LocalGraph graph =
        LocalGraph.builder()
            .seed(ranking.seed())
            .budget(ranking.budget())
            .trials(ranking.trials())
            .counted(true)
            .build();
    AtomicLong applied = new AtomicLong();
    file.forEach(
        (remove, u, v) -> {
          graph.apply(remove, u, v);
          progress.advanceTo(applied.incrementAndGet());
        });

    progress.begin("Solving");
    Clusters.Internals run = graph.cluster(options).internals();
    progress.end();

    long gather = run.gatherTime().toMillis();
    long solve = run.solveTime().toMillis();
    Summary.Millis millis = new Summary.Millis(0, gather, solve, 0, gather + solve);
    IngestTotals totals =
        new IngestTotals(
            run.stateBytes(), 0, run.selfLoops(), SetAnomalies.NONE, run.collisions(), Map.of());
    Summary summary =
        Summaries.succeeded(
            ClusteredFile.RUN, options, run.graph(), run.solution(), totals, millis);
    return new ClusteredFile(summary, run.graph(), run.solution().labelling());
  }
}

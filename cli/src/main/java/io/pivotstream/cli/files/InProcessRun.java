package io.pivotstream.cli.files;

import io.pivotstream.cli.console.Progress;
import io.pivotstream.clustering.Options;
import io.pivotstream.files.GraphFile;
import io.pivotstream.local.Clusters;
import io.pivotstream.local.LocalGraph;
import io.pivotstream.run.gather.IngestTotals;
import io.pivotstream.run.publish.Summaries;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.cuts.SetAnomalies;
import java.util.Map;
import java.util.stream.IntStream;

/** Clusters a file with the topology's sketches and solver, but with no Kafka. */
final class InProcessRun {
  private InProcessRun() {}

  static ClusteredFile cluster(
      GraphFile changes,
      EdgeSemantics semantics,
      Map<String, Rule> rules,
      Ranking ranking,
      Options options,
      Progress progress) {
    GraphFile file = semantics == EdgeSemantics.SET ? changes.finalEdges(true) : changes;
    progress.begin("Sketching", file.size());
    LocalGraph graph =
        LocalGraph.builder()
            .seed(ranking.seed())
            .budget(ranking.budget())
            .trials(ranking.trials())
            .weighted(file.isWeighted())
            .counted(true)
            .build();
    for (int i = 0; i < file.size(); i++) {
      if (!file.isBelowMinimum(i)) {
        graph.apply(
            file.removes(i), file.idBytes(file.u(i)), file.idBytes(file.v(i)), file.weight(i));
      }
      progress.advanceTo(i + 1);
    }
    rules.forEach(graph::putRule);
    long selfLoops =
        IntStream.range(0, changes.size()).filter(i -> changes.u(i) == changes.v(i)).count();

    progress.begin("Solving");
    Clusters clusters = graph.cluster(options);
    Clusters.Internals run = clusters.internals();
    progress.end();

    long gather = run.gatherTime().toMillis();
    long solve = run.solveTime().toMillis();
    Summary.Millis millis = new Summary.Millis(0, gather, solve, 0, gather + solve);
    IngestTotals totals =
        new IngestTotals(
            run.stateBytes(),
            0,
            selfLoops,
            new SetAnomalies(file.unmatchedRemovals(), 0),
            run.collisions(),
            Map.of());
    Summary summary =
        Summaries.succeeded(
            ClusteredFile.RUN, options, run.solution(), clusters.rules(), totals, millis);
    return new ClusteredFile(summary, run.solution().graph(), run.solution().labelling());
  }
}

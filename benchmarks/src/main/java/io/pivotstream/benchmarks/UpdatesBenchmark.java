package io.pivotstream.benchmarks;

import io.pivotstream.clustering.InProcessGraph;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Outcome;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.clustering.resident.Update;
import io.pivotstream.clustering.resident.UpdateSolver;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** How good labels stay when updates alone keep them, with no Kafka and no full run. */
@Command(name = "updates", description = "Cost after many updates, beside a fresh run's.")
final class UpdatesBenchmark implements Callable<Integer> {
  @Parameters(paramLabel = "NAME", description = "Only the files whose path contains one of these.")
  List<String> names = List.of("graphs/");

  @Option(names = "--updates", description = "The most. Default: ${DEFAULT-VALUE}.")
  int updates = 10_000;

  @Option(names = "--noise", description = "Adds random pairs in place of the graph's own edges.")
  boolean noise;

  @Mixin Report report = new Report();

  @Override
  public Integer call() throws IOException {
    for (ReferenceGraph graph : ReferenceGraph.chosen(names)) {
      System.err.println(graph.name());
      new Replacement(graph).measure();
    }
    report.note(
        "A tenth of the edges is replaced, one change or more in each update. Each update's");
    report.note("cost was recounted, and was exact or within its margin. Costs here are recounts.");
    report.print("graph");
    return 0;
  }

  /** The first of the graph's edges give way to the last, which are held back at the start. */
  private final class Replacement {
    private final String name;
    private final int vertexCount;
    private final long[] present;
    private final long[] coming;
    private final InProcessGraph sketches = new InProcessGraph(new Ranking(1, Budget.DEFAULT, 1));

    Replacement(ReferenceGraph graph) {
      EdgeList all =
          EdgeList.of(GraphFile.read(graph.path(), ReadOptions.DEFAULT).finalEdges(false));
      Random random = new Random(1);
      long[] edges =
          LongArrays.shuffle(
              IntStream.range(0, all.size()).mapToLong(all::packed).toArray(), random);
      name = graph.name();
      vertexCount = all.vertexCount();
      present = Arrays.copyOf(edges, noise ? edges.length : edges.length * 10 / 11);
      coming = Arrays.copyOfRange(edges, present.length, present.length + present.length / 10);
      LongSet taken = new LongOpenHashSet(edges);
      for (int next = 0; noise && next < coming.length; ) {
        int u = random.nextInt(vertexCount);
        coming[next] = EdgeList.pack(u, (u + 1 + random.nextInt(vertexCount - 1)) % vertexCount);
        next += taken.add(coming[next]) ? 1 : 0;
      }
    }

    void measure() {
      Arrays.stream(present).forEach(edge -> apply(false, edge, null));
      Solution first = Solver.solve(sketches.gather(), Labelling.empty(), Options.DEFAULT);
      ResidentGraph graph =
          new ResidentGraph(first.graph(), Storage.HEAP)
              .labelled(first.labelling(), first.bounds());
      UpdateSolver solver = new UpdateSolver(graph, first, Options.DEFAULT, RuleSet.NONE);
      Labels labels = new Labels(vertexCount);
      labels.follow(first);
      int count = Math.min(updates, coming.length);
      long nanos = 0;
      long relabelled = 0;
      for (int update = 0, next = 0; update < count; update++) {
        for (; next < (update + 1L) * coming.length / count; next++) {
          apply(true, present[next], solver);
          present[next] = coming[next];
          apply(false, present[next], solver);
        }
        long[] wanted = solver.wants();
        if (wanted.length > 0 && !solver.reveal(wanted, sketches.recover(wanted))) {
          throw new IllegalStateException("The copy of " + name + " has drifted.");
        }
        long start = System.nanoTime();
        Update solved = solver.solve(Storage.HEAP);
        nanos += System.nanoTime() - start;
        relabelled += solved.figures().labelsChanged();
        labels.follow(solved);
        check(solved.figures().cost(), cost(labels));
      }
      Labels fresh = new Labels(vertexCount);
      fresh.follow(Solver.solve(sketches.gather(), Labelling.empty(), Options.DEFAULT));
      report.add(name, "updates", count);
      report.add(name, "cost", cost(labels));
      report.add(name, "fresh run", cost(fresh));
      report.add(
          name, "% above", 100.0 * (double) (cost(labels) - cost(fresh)) / (double) cost(fresh));
      report.add(name, "labels changed", relabelled);
      report.add(name, "ms each", (double) nanos / 1e6 / count);
    }

    private long cost(Labels labels) {
      return new EdgeList(vertexCount, present).cost(labels.clusters());
    }

    private void check(Summary.Cost told, long counted) {
      if (Math.abs(told.value() - counted) > told.margin() || told.lowerBound() > counted) {
        throw new IllegalStateException(
            "%s: an update says %s, not %d.".formatted(name, told, counted));
      }
    }

    private void apply(boolean remove, long edge, @Nullable UpdateSolver solver) {
      byte[] u = EdgeList.id(EdgeList.lesserEnd(edge));
      byte[] v = EdgeList.id(EdgeList.greaterEnd(edge));
      sketches.apply(remove, u, v);
      if (solver != null) {
        solver.apply(remove, u, v, Scores.MAX);
      }
    }
  }

  /** The labels as a consumer would have them. A vertex with none is alone. */
  private static final class Labels {
    private final long[] ids;

    Labels(int vertexCount) {
      ids = LongStream.range(0, vertexCount).map(vertex -> ~vertex).toArray();
    }

    void follow(Outcome outcome) {
      outcome.forEachChange(
          "run",
          (id, label) -> {
            int vertex = Integer.parseInt(id);
            ids[vertex] = label == null ? ~vertex : Long.parseLong(label.cluster().substring(1));
          });
    }

    int[] clusters() {
      Long2IntOpenHashMap numbers = new Long2IntOpenHashMap(ids.length);
      return Arrays.stream(ids)
          .mapToInt(id -> numbers.computeIfAbsent(id, first -> numbers.size()))
          .toArray();
    }
  }
}

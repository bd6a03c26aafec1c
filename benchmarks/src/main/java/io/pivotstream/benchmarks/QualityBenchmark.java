package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.files.GraphFile;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.sketch.Budget;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Cost and time on the reference graphs, with every cost recounted from the whole graph. */
@Command(
    name = "quality",
    description = "Cost and time of each method on the graphs in $REFERENCE_GRAPHS/expected.tsv.")
final class QualityBenchmark implements Callable<Integer> {
  /** A run of more seconds than this is timed once, since its noise is small beside it. */
  private static final double LONG_RUN = 1;

  @Parameters(paramLabel = "NAME", description = "Only the files whose path contains one of these.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--contenders",
      split = ",",
      paramLabel = "NAME",
      description = "Some of ${COMPLETION-CANDIDATES}. The last is high effort with no budget.")
  List<Contender> contenders = List.of(Contender.values());

  @Option(names = "--seed", description = "Default: ${DEFAULT-VALUE}, as for pivotstream cluster.")
  long seed = 1;

  @Option(names = "--budget", paramLabel = "K", description = "Default: ${DEFAULT-VALUE}.")
  String budget = Budget.DEFAULT.toString();

  @Option(
      names = "--cpu-time",
      description = "Gives the processor time of all threads, which other load disturbs less.")
  boolean cpuTime;

  @Mixin Report report = new Report();

  /** By kind of graph, and then by column. */
  private final Map<String, Map<String, DoubleSummaryStatistics>> gaps = new LinkedHashMap<>();

  /** A cell of the JSON. The gap is in percent. */
  record Result(long cost, double gap, double seconds) {}

  @Override
  public Integer call() throws IOException {
    List<ReferenceGraph> graphs = ReferenceGraph.chosen(names);
    warmUp();
    graphs.forEach(this::measure);
    gaps.forEach((kind, columns) -> columns.forEach((column, gap) -> addMean(kind, column, gap)));
    report.note(
        "Cost, and in brackets %s seconds with the graph already loaded: the median of three runs,"
                .formatted(cpuTime ? "processor" : "elapsed")
            + " or one run if it is over a second.");
    report.note(
        "Rows with * are mean gaps to the best cost. Seed %d, budget %s.".formatted(seed, budget));
    report.print("graph");
    return 0;
  }

  private void warmUp() {
    EdgeList edges = new PlantedGraph(2_000, 20_000, seed).edges();
    for (Contender contender : contenders) {
      time(contender.load(edges, EdgeList::id, seed, Budget.parse(budget)));
    }
  }

  private void measure(ReferenceGraph graph) {
    GraphFile file = GraphFile.read(graph.path(), ReadOptions.DEFAULT).finalEdges(false);
    EdgeList edges = EdgeList.of(file);
    report.add(graph.name(), "best", graph.bestCost());
    report.add(graph.name(), "reference leiden", graph.leidenCost());
    noteGap(graph, "reference leiden", graph.leidenCost());
    for (Contender contender : contenders) {
      Timed timed =
          time(contender.load(edges, v -> file.id(v).getBytes(UTF_8), seed, Budget.parse(budget)));
      long cost = edges.cost(timed.clusters);
      String text = String.format(Locale.ROOT, "%,d (%.2f)", cost, timed.seconds);
      System.err.println(graph.name() + ", " + contender + ": " + text);
      Result result = new Result(cost, graph.gap(cost), timed.seconds);
      report.add(graph.name(), contender.toString(), result, text);
      noteGap(graph, contender.toString(), cost);
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Timed(int[] clusters, double seconds) {}

  private Timed time(Supplier<int[]> work) {
    Timed first = timeOnce(work);
    if (first.seconds > LONG_RUN) {
      return first;
    }
    Measurement all = Measurement.of(first.seconds, timeOnce(work).seconds, timeOnce(work).seconds);
    return new Timed(first.clusters, all.median());
  }

  private Timed timeOnce(Supplier<int[]> work) {
    long start = nanos();
    int[] clusters = work.get();
    return new Timed(clusters, (double) (nanos() - start) / 1e9);
  }

  private long nanos() {
    return cpuTime
        ? ProcessHandle.current().info().totalCpuDuration().map(Duration::toNanos).orElseThrow()
        : System.nanoTime();
  }

  private void noteGap(ReferenceGraph graph, String column, long cost) {
    gaps.computeIfAbsent(graph.kind(), kind -> new LinkedHashMap<>())
        .computeIfAbsent(column, name -> new DoubleSummaryStatistics())
        .accept(graph.gap(cost));
  }

  private void addMean(String kind, String column, DoubleSummaryStatistics gap) {
    double mean = gap.getAverage();
    String text = String.format(Locale.ROOT, mean < 10 ? "%.3f%%" : "%,.0f%%", mean);
    report.add(kind, column, mean, text);
  }
}

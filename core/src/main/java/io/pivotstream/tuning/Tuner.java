package io.pivotstream.tuning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.ScoredEdges;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.refine.Refinement;
import io.pivotstream.clustering.rules.Constraints;
import io.pivotstream.clustering.rules.DistinctSources;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches the threshold, the price of a missing pair, the minimum score and distinct sources for
 * the best pairwise F1. It screens points of a {@link Grid} with a rough solver, always going on
 * from the best so far. Then it gives the best few a real run, as it does the defaults and the best
 * connected components. The work is counted in edges, so the result is the same on any machine.
 */
public final class Tuner {
  /** The edges that all screenings read together, within the limits that follow. */
  private static final int SCREENED_EDGES = 25_000_000;

  private static final int FEWEST_SCREENINGS = 56;
  private static final int MOST_SCREENINGS = 400;
  private static final int FINALISTS = 4;

  /** About how many screenings a real run takes as long as. */
  private static final int STEPS_IN_A_RUN = 10;

  /** Minimum scores to try, from 0 to 1, beside that of the best components. */
  private static final double[] MINIMUMS = {0.1, 0.3, 0.5, 0.7, 0.9};

  private static final Comparator<Pairwise> BEST_FIRST =
      Comparator.comparingDouble(Pairwise::f1).reversed();

  /** Is told of the work, on the calling thread. A real run counts as several steps. */
  @FunctionalInterface
  public interface Progress {
    void advance(int done, int total);
  }

  private record GraphKey(@Nullable Double minScore, boolean unlimitedBudget) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Gathered(
      SparseGraph graph, int[] entities, Constraints free, Constraints distinct) {}

  private final ScoredEdges edges;
  private final DoubleUnaryOperator toUnit;
  private final Truth truth;
  private final RuleSet rules;
  private final Ranking ranking;
  private final Map<GraphKey, Gathered> graphs = new HashMap<>();

  /**
   * Prepares a search.
   *
   * @param toUnit maps a raw score onto 0 to 1, and keeps their order
   * @param truth the entity of each of some vertices
   * @param rules which every trial obeys
   * @param ranking of the runs that are to reproduce the result
   * @throws IllegalArgumentException if the truth has nothing to say about these edges
   */
  public Tuner(
      ScoredEdges edges,
      DoubleUnaryOperator toUnit,
      Map<String, String> truth,
      RuleSet rules,
      Ranking ranking) {
    this.edges = edges;
    this.toUnit = toUnit;
    this.truth = new Truth(truth);
    this.rules = rules;
    this.ranking = ranking;
    if (IntStream.range(0, edges.size()).noneMatch(this::touchesTheTruth)) {
      throw new IllegalArgumentException(
          "No vertex of the truth has an edge. Use the same ids in both, and put the vertex before its entity.");
    }
    if (this.truth.pairs() == 0) {
      throw new IllegalArgumentException(
          "No two vertices of the truth are of one entity. Label whole entities, some with several vertices.");
    }
  }

  /**
   * Searches, on all cores. Of settings that do equally well, the defaults rank first.
   *
   * @throws CancellationException if the thread is interrupted
   */
  public Tuning tune(Progress progress) {
    ComponentSweep.Best swept = ComponentSweep.best(edges, truth, raw -> thousandths(raw) > 0);
    Grid grid = new Grid(minimums(swept), hasSources());
    int screenings =
        Math.max(FEWEST_SCREENINGS, Math.min(MOST_SCREENINGS, SCREENED_EDGES / edges.size()));
    int total = screenings + STEPS_IN_A_RUN * (1 + FINALISTS);
    Map<Grid.Point, Pairwise> screened =
        screen(grid, screenings, (done, ignored) -> progress.advance(done, total));

    List<Trial> trials = new ArrayList<>();
    for (Settings settings : finalists(grid, screened)) {
      trials.add(run(settings));
      progress.advance(screenings + STEPS_IN_A_RUN * trials.size(), total);
    }
    Trial defaults = trials.get(0);
    Trial components = components(swept);
    if (!trials.contains(components)) {
      trials.add(components);
    }
    progress.advance(total, total);
    trials.sort(Comparator.comparing(Trial::pairwise, BEST_FIRST));
    return new Tuning(trials, defaults, components);
  }

  private Map<Grid.Point, Pairwise> screen(Grid grid, int count, Progress progress) {
    Map<Grid.Point, Pairwise> screened = new LinkedHashMap<>();
    List<Grid.Point> waiting = grid.starts();
    int cores = Runtime.getRuntime().availableProcessors();
    while (!waiting.isEmpty() && screened.size() < count) {
      int size = Math.min(Math.min(2 * cores, waiting.size()), count - screened.size());
      List<Grid.Point> batch = waiting.subList(0, size);
      List<Settings> settings = batch.stream().map(grid::settings).toList();
      List<Gathered> inputs = settings.stream().map(this::gather).toList();
      List<Pairwise> results =
          IntStream.range(0, size)
              .parallel()
              .mapToObj(i -> rough(inputs.get(i), settings.get(i)))
              .toList();
      for (int i = 0; i < size; i++) {
        screened.put(batch.get(i), results.get(i));
      }
      progress.advance(screened.size(), count);
      waiting =
          size < waiting.size() ? waiting.subList(size, waiting.size()) : next(grid, screened);
    }
    return screened;
  }

  /** The points not yet screened around the best one that has any. */
  private static List<Grid.Point> next(Grid grid, Map<Grid.Point, Pairwise> screened) {
    return screened.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(BEST_FIRST))
        .map(
            best ->
                grid.around(best.getKey()).stream()
                    .filter(near -> !screened.containsKey(near))
                    .toList())
        .filter(points -> !points.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /** The defaults, and then the best settings, leaving out those that did just as another did. */
  private static List<Settings> finalists(Grid grid, Map<Grid.Point, Pairwise> screened) {
    List<Settings> finalists = new ArrayList<>(List.of(Settings.DEFAULT));
    Set<Pairwise> seen = new HashSet<>();
    for (var point :
        screened.entrySet().stream().sorted(Map.Entry.comparingByValue(BEST_FIRST)).toList()) {
      Settings settings = grid.settings(point.getKey());
      if (finalists.size() <= FINALISTS
          && seen.add(point.getValue())
          && !finalists.contains(settings)) {
        finalists.add(settings);
      }
    }
    return finalists;
  }

  /** The components as a run gives them. Unknown edges may hide a link, which a budget mends. */
  private Trial components(ComponentSweep.@Nullable Best swept) {
    if (swept == null) {
      return run(new Settings(new Prices(Prices.WEIGHTED.threshold(), 0), null, false, false));
    }
    double lowest = Scores.value(thousandths(swept.minScore()));
    Prices prices = new Prices(Math.min(Prices.WEIGHTED.threshold(), lowest), 0);
    Trial trial = run(new Settings(prices, swept.minScore(), false, false));
    if (trial.pairwise().f1() >= swept.pairwise().f1()) {
      return trial;
    }
    Trial unlimited = run(new Settings(prices, swept.minScore(), false, true));
    // The sweep knows no rules, so they may be what fell short of it.
    return unlimited.pairwise().f1() > trial.pairwise().f1() ? unlimited : trial;
  }

  /** Raw scores, ascending, that each leave out more edges than the last but not all. */
  private List<Double> minimums(ComponentSweep.@Nullable Best swept) {
    DoubleStream.Builder candidates = DoubleStream.builder();
    for (double unit : MINIMUMS) {
      scores()
          .filter(raw -> toUnit.applyAsDouble(raw) >= unit && Double.isFinite(raw))
          .min()
          .ifPresent(
              least ->
                  candidates.add(
                      ComponentSweep.shorten(least, raw -> toUnit.applyAsDouble(raw) >= unit)));
    }
    if (swept != null) {
      candidates.add(swept.minScore());
    }
    List<Double> minimums = new ArrayList<>();
    long kept = edges.size();
    for (double minimum : candidates.build().sorted().toArray()) {
      long fewer = scores().filter(raw -> raw >= minimum).count();
      if (fewer < kept) {
        minimums.add(minimum);
        kept = fewer;
      }
    }
    return minimums;
  }

  private Pairwise rough(Gathered input, Settings settings) {
    Constraints constraints = settings.distinctSources() ? input.distinct() : input.free();
    return truth.compare(
        Refinement.rough(input.graph(), settings.prices(), constraints), input.entities());
  }

  private Trial run(Settings settings) {
    Gathered input = gather(settings);
    int[] clusters = Solver.firstClusters(input.graph(), settings.options(), rules);
    return new Trial(settings, truth.compare(clusters, input.entities()));
  }

  private Gathered gather(Settings settings) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Tuning was interrupted.");
    }
    return graphs.computeIfAbsent(
        new GraphKey(settings.minScore(), settings.unlimitedBudget()),
        key -> {
          Budget budget = key.unlimitedBudget() ? Budget.UNLIMITED : ranking.budget();
          Double minimum = key.minScore();
          SparseGraph graph =
              edges
                  .gather(
                      new Ranking(ranking.seed(), budget, ranking.trials()),
                      minimum == null ? Double.NEGATIVE_INFINITY : minimum,
                      toUnit)
                  .withVertices(rules.verticesKept());
          return new Gathered(
              graph,
              truth.entities(graph),
              Constraints.of(graph, rules, DistinctSources.NONE),
              Constraints.of(graph, rules, DistinctSources.ALL));
        });
  }

  /** Whether some edge leads out of a source. Ids that all start with "https:" have only one. */
  private boolean hasSources() {
    return IntStream.range(0, edges.size())
        .anyMatch(
            edge ->
                !Objects.equals(
                    DistinctSources.ALL.sourceOf(new String(edges.u(edge), UTF_8)),
                    DistinctSources.ALL.sourceOf(new String(edges.v(edge), UTF_8))));
  }

  private boolean touchesTheTruth(int edge) {
    return truth.entity(edges.u(edge)) != Truth.UNKNOWN
        || truth.entity(edges.v(edge)) != Truth.UNKNOWN;
  }

  private DoubleStream scores() {
    return IntStream.range(0, edges.size()).mapToDouble(edges::score);
  }

  private int thousandths(double raw) {
    return Scores.thousandths(toUnit.applyAsDouble(raw));
  }
}

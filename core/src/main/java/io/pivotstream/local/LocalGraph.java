package io.pivotstream.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.InProcessGraph;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Rule;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A graph on the heap that can be changed and clustered again and again. It has the service's
 * sketches and solver, so the same edges, seed and options give the same labels. Not thread-safe.
 *
 * <pre>{@code
 * LocalGraph graph = LocalGraph.create();
 * graph.add("ann", "anne");
 * String cluster = graph.cluster().clusterOf("ann");
 * }</pre>
 *
 * <p>An id is any text of 1 to 1,024 bytes in UTF-8. A vertex exists while it has an edge or a
 * {@code same} rule, and an edge from a vertex to itself is ignored.
 */
public final class LocalGraph {
  private final InProcessGraph sketches;
  private Labelling previous = Labelling.empty();
  private int runs;

  /** Oldest first. */
  private final Map<String, Rule> rules = new LinkedHashMap<>();

  private LocalGraph(InProcessGraph sketches) {
    this.sketches = sketches;
  }

  /** An empty graph with the {@link Builder}'s defaults. */
  public static LocalGraph create() {
    return builder().build();
  }

  public static Builder builder() {
    return new Builder();
  }

  /**
   * Says that two vertices are alike, with a score of 1.
   *
   * @throws IllegalArgumentException if an id is empty, too long or not Unicode
   */
  public void add(String u, String v) {
    add(u, v, 1);
  }

  /**
   * Says how alike two vertices are. The score is kept to a thousandth, and ignored unless the
   * graph is {@linkplain Builder#weighted weighted}.
   *
   * @throws IllegalArgumentException if the score is not from 0 to 1, or an id is not valid
   */
  public void add(String u, String v, double score) {
    apply(false, utf8("u", u), utf8("v", v), score);
  }

  /** Takes an edge back. Its ends may come in either order. */
  public void remove(String u, String v) {
    remove(u, v, 1);
  }

  /** Takes back an edge of a counted, weighted graph, where the score must be that of its add. */
  public void remove(String u, String v, double score) {
    apply(true, utf8("u", u), utf8("v", v), score);
  }

  /** Adds or removes an edge between ids that are valid UTF-8 already, and does not check them. */
  public void apply(boolean remove, byte[] u, byte[] v) {
    apply(remove, u, v, 1);
  }

  /** As {@link #apply(boolean, byte[], byte[])}, with a score from 0 to 1. */
  public void apply(boolean remove, byte[] u, byte[] v, double score) {
    sketches.apply(remove, u, v, Scores.thousandths(score));
  }

  /**
   * Makes a rule that every later clustering obeys, in place of any other with this id. It sets
   * aside the older rules that contradict it.
   */
  public void putRule(String id, Rule rule) {
    rules.remove(id);
    rules.put(id, rule);
  }

  /** Does nothing if no rule has this id. */
  public void withdrawRule(String id) {
    rules.remove(id);
  }

  /** Clusters with {@link Options#DEFAULT}. */
  public Clusters cluster() {
    return cluster(Options.DEFAULT);
  }

  /**
   * Clusters the graph as it is now, on all cores. A later call starts from this one's result, and
   * keeps its cluster ids.
   *
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Clusters cluster(Options options) {
    long start = System.nanoTime();
    SparseGraph graph = sketches.gather();
    long gathered = System.nanoTime();
    RuleSet ruleSet = RuleSet.of(rules);
    Solution solution = Solver.solve(graph, previous, options, ruleSet);
    previous = solution.labelling();
    return new Clusters(
        "run-" + ++runs,
        options,
        ruleSet,
        new Clusters.Internals(
            solution.graph(),
            solution,
            sketches.stateBytes(),
            sketches.selfLoops(),
            sketches.collisions(),
            Duration.ofNanos(gathered - start),
            Duration.ofNanos(System.nanoTime() - gathered)));
  }

  private static byte[] utf8(String name, String id) {
    Limits.checkId(name, id);
    return id.getBytes(UTF_8);
  }

  /** The settings that a graph keeps for life. */
  public static final class Builder {
    private long seed = 1;
    private Budget budget = Budget.DEFAULT;
    private int trials = 1;
    private boolean counted;
    private boolean weighted;

    private Builder() {}

    /** As {@code --seed}; 1 by default, as for {@code pivotstream cluster}. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** As {@code --budget}; 128 by default. */
    public Builder budget(Budget budget) {
      this.budget = budget;
      return this;
    }

    /** As {@code --trials}; 1 by default. */
    public Builder trials(int trials) {
      this.trials = trials;
      return this;
    }

    /**
     * By default a pair's last change wins, as under {@code --edges set}, and every pair is kept. A
     * counted graph keeps only the sketches, and has an edge while it has been added more often
     * than removed.
     */
    public Builder counted(boolean counted) {
      this.counted = counted;
      return this;
    }

    /** As {@code --weighted}: whether edges keep their scores. */
    public Builder weighted(boolean weighted) {
      this.weighted = weighted;
      return this;
    }

    public LocalGraph build() {
      Ranking ranking = new Ranking(seed, budget, trials);
      return new LocalGraph(
          counted
              ? InProcessGraph.counted(ranking, weighted)
              : InProcessGraph.ofSet(ranking, weighted));
    }
  }
}

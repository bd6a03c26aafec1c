package io.pivotstream.clustering.resident;

import static io.pivotstream.clustering.resident.ResidentGraph.NONE;
import static io.pivotstream.clustering.resident.Update.NO_CLUSTER;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.ClusterIds;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.OptionsHash;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.SummaryFigures;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.rules.DistinctSources;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Recovery;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * Makes a {@link ResidentGraph} and its labels follow changes, with work in proportion to them.
 * Give it changes and rules, {@link #reveal} the vertices that it {@link #wants}, and {@link
 * #solve}; then again. After any exception the graph is of no more use. Not thread-safe.
 */
public final class UpdateSolver {
  /** A vertex that is interesting by less than this share of its degree is not worth a fetch. */
  private static final double SLACK = 0.1;

  private final ResidentGraph graph;
  private final ResidentVertices vertices;
  private final ResidentClusters clusters;
  private final Options options;
  private final Prices prices;
  private final OptionsHash marks;
  private final CostLedger ledger;
  private final GraphEditor editor;
  private LocalRules rules;
  private SummaryFigures figures;

  // Since the last solve.
  private final IntLinkedOpenHashSet changed = new IntLinkedOpenHashSet();
  private final IntSet ruled = new IntOpenHashSet();
  private final IntSet wanted = new IntLinkedOpenHashSet();
  private int interestingUnchanged;

  /** The graph must be a new copy of the solution, which had these options and rules. */
  public UpdateSolver(ResidentGraph graph, Solution solution, Options options, RuleSet ruleSet) {
    this.graph = graph;
    this.vertices = graph.vertices;
    this.clusters = graph.clusters();
    this.options = options;
    prices = options.prices(graph.weighted());
    rules = new LocalRules(graph, ruleSet, DistinctSources.parse(options.distinctSources()));
    marks = OptionsHash.of(prices, rules.sources(), new int[0]);
    figures = solution.figures();
    ledger = new CostLedger(graph, solution, prices);
    editor = new GraphEditor(graph, ledger, solution.bounds(), solution.graph());
    interestingUnchanged = figures.interestingVertices();
  }

  /** Adds or removes an edge between two ids in UTF-8, with a score in thousandths. */
  public void apply(boolean remove, byte[] u, byte[] v, int score) {
    int from = change(graph.findOrAdd(graph.ranking().fingerprint(u, 0, u.length), u));
    int to = change(graph.findOrAdd(graph.ranking().fingerprint(v, 0, v.length), v));
    if (from != to) {
      editor.apply(from, to, score, remove ? -1 : 1);
      checkWanted(from);
      checkWanted(to);
    }
  }

  /** Replaces the rules. That takes a pass over them, but over no part of the graph. */
  public void obey(RuleSet ruleSet) {
    for (String id : ruleSet.verticesRuledOtherwiseBy(rules.rules())) {
      ruled.add(change(graph.findOrAdd(graph.ranking().fingerprint(id), id.getBytes(UTF_8))));
    }
    rules = new LocalRules(graph, ruleSet, rules.sources());
  }

  /** The fingerprints of the vertices that have turned interesting, and whose edges it lacks. */
  public long[] wants() {
    return wanted.intStream().mapToLong(graph::fingerprint).sorted().toArray();
  }

  /**
   * Takes in what their owners hold of some vertices, with just the changes that were applied here.
   *
   * @param found by fingerprint. A vertex that is asked for and not found has no edge.
   * @return false, having changed nothing, if the owners have seen other changes
   */
  public boolean reveal(long[] asked, Map<Long, Recovery> found) {
    LongFunction<Recovery> answer = fingerprint -> found.getOrDefault(fingerprint, Recovery.EMPTY);
    if (Arrays.stream(asked)
        .anyMatch(one -> answer.apply(one).hash() != vertices.sums.get(vertices.find(one)))) {
      return false;
    }
    long[] partial = graph.partial.intStream().mapToLong(graph::fingerprint).sorted().toArray();
    for (long fingerprint : asked) {
      int vertex = change(vertices.find(fingerprint));
      Recovery recovery = answer.apply(fingerprint);
      wanted.remove(vertex);
      vertices.degrees.set(vertex, (int) Math.min(Integer.MAX_VALUE, recovery.degree()));
      if (recovery.standing() == Recovery.Standing.INTERESTING) {
        editor.reveal(vertex, recovery, partial, this::change);
      }
    }
    return true;
  }

  /** Relabels the graph around all that has changed since the last call, with room from there. */
  public Update solve(Storage storage) {
    if (graph.partial.size() < 2) {
      graph.partial.forEach(vertex -> graph.setUnknownDegree(vertex, 0));
      ledger.allKnown();
    }
    List<Update.Change> changes = new ArrayList<>();
    LongSet left = new LongLinkedOpenHashSet();
    int[] present = dropGone(changes, left);
    SearchArea area = new SearchArea(graph, prices, rules, present, ruled);
    LocalProblem problem = new LocalProblem(graph, area, rules);
    long[] hashes = new long[problem.freeCount()];
    BitSet around = new BitSet();
    for (int number = 0; number < hashes.length; number++) {
      int vertex = problem.freeVertex(number);
      long searched = vertices.searchedHashes.get(vertex);
      long now = marks.withRules(problem.mark(number), graph.hash(vertex));
      // If part of its cluster was held still, the old hash stays, so that it is searched again.
      hashes[number] = area.isSearchedFully(vertex) ? now : searched;
      around.set(number, changed.contains(vertex) || hashes[number] != searched);
    }
    int[] found =
        problem.solve(
            around, prices, options.effort(), graph.ranking().seed() + graph.version(), storage);
    ClusterIds ids = name(problem, found, left);
    relabel(problem, ids, hashes, changes);
    return finish(present, changes, ids);
  }

  private int change(int vertex) {
    if (changed.add(vertex) && graph.isLabelled(vertex) && graph.interesting(vertex)) {
      interestingUnchanged--;
    }
    vertices.changesWaiting.add(vertex, 1);
    if (graph.isLabelled(vertex)) {
      clusters.changesWaiting.add(clusters.of(vertex), 1);
    }
    return vertex;
  }

  private void checkWanted(int vertex) {
    Ranking ranking = graph.ranking();
    int degree = graph.degree(vertex);
    long padded = degree < ranking.budget().value() ? degree : (long) (degree * (1 + SLACK));
    if (!graph.isWhole(vertex) && ranking.interesting(graph.fingerprint(vertex), padded)) {
      wanted.add(vertex);
    } else {
      wanted.remove(vertex);
    }
  }

  /** Returns the changed vertices that remain, and notes the clusters that the others were in. */
  private int[] dropGone(List<Update.Change> changes, LongSet left) {
    IntArrayList present = new IntArrayList();
    IntArrayList gone = new IntArrayList();
    changed.forEach(
        vertex -> (graph.hasEdges(vertex) || rules.keeps(vertex) ? present : gone).add(vertex));
    for (int vertex : gone) {
      if (graph.isLabelled(vertex)) {
        left.add(clusterIdOf(vertex));
        changes.add(entry(vertex, 0, NO_CLUSTER));
        ledger.leave(vertex);
      }
      ruled.remove(vertex);
      if (vertices.sums.get(vertex) == 0) {
        graph.partial.remove(vertex);
        wanted.remove(vertex);
        vertices.remove(vertex);
      }
    }
    return present.toIntArray();
  }

  /** A cluster that has lost all of its members is among the earlier ones too, to be retired. */
  private ClusterIds name(LocalProblem problem, int[] found, LongSet left) {
    Long2IntLinkedOpenHashMap numbers = new Long2IntLinkedOpenHashMap();
    int[] earlier = new int[found.length];
    for (int number = 0; number < earlier.length; number++) {
      int cluster = problem.cluster(number);
      earlier[number] =
          cluster == NONE
              ? NONE
              : numbers.computeIfAbsent(clusters.id(cluster), id -> numbers.size());
    }
    left.longStream()
        .filter(id -> clusters.find(id) == NONE)
        .forEach(id -> numbers.put(id, numbers.size()));
    int[] weights = IntStream.range(0, found.length).map(problem::weight).toArray();
    return new ClusterIds(
        new ClusterIds.Earlier(earlier, numbers.keySet().toLongArray(), graph.nextCluster),
        found,
        number -> weights[number]);
  }

  private void relabel(
      LocalProblem problem, ClusterIds ids, long[] hashes, List<Update.Change> changes) {
    int first = changes.size();
    for (int number = 0; number < problem.size(); number++) {
      long id = ids.label(number);
      boolean moves = problem.cluster(number) == NONE || clusters.id(problem.cluster(number)) != id;
      if (number < hashes.length) {
        int vertex = problem.freeVertex(number);
        if (moves || hashes[number] != vertices.searchedHashes.get(vertex)) {
          changes.add(entry(vertex, hashes[number], id));
        }
      } else if (moves) {
        problem
            .vertices(number)
            .forEach(vertex -> changes.add(entry(vertex, vertices.searchedHashes.get(vertex), id)));
      }
    }
    for (Update.Change change : changes.subList(first, changes.size())) {
      int vertex = vertices.find(change.fingerprint());
      vertices.searchedHashes.set(vertex, change.hash());
      if (change.relabels()) {
        ledger.move(vertex, change.cluster());
      }
    }
  }

  private Update finish(int[] present, List<Update.Change> changes, ClusterIds ids) {
    interestingUnchanged += (int) Arrays.stream(present).filter(graph::interesting).count();
    int growth =
        changes.stream()
            .mapToInt(
                change ->
                    change.cluster() == NO_CLUSTER ? -1 : change.before() == NO_CLUSTER ? 1 : 0)
            .sum();
    graph.nextCluster = ids.nextCluster();
    graph.bounds = editor.bounds();
    graph.countUpdate();
    figures =
        new SummaryFigures(
            figures.vertices() + growth,
            ledger.edges(),
            clusters.count(),
            (int) changes.stream().filter(Update.Change::relabels).count(),
            ledger.cost(editor.bounds()),
            ledger.objective(editor.bounds()),
            interestingUnchanged,
            figures.sketchedVertices(),
            figures.anomalies().withMiscounts(editor.repeatedEdges(), editor.negativeEdges()));
    changed.clear();
    changed.trim(1 << 10);
    ruled.clear();
    return new Update(figures, changes, ids, graph.method(), graph.effort());
  }

  private Update.Change entry(int vertex, long hash, long cluster) {
    return new Update.Change(
        graph.fingerprint(vertex), vertices.id(vertex), hash, clusterIdOf(vertex), cluster);
  }

  private long clusterIdOf(int vertex) {
    return graph.isLabelled(vertex) ? clusters.id(clusters.of(vertex)) : NO_CLUSTER;
  }
}

package io.pivotstream.clustering.resident;

import static io.pivotstream.clustering.resident.ResidentGraph.NONE;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.refine.Refinement;
import io.pivotstream.clustering.rules.Constraints;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.Effort;
import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A {@link SearchArea} as a small graph for the search that runs use. Its vertices are the free
 * ones, and then a stand-in for the held members of each chosen cluster. Worth adds up over
 * clusters, so a gain here is the same gain in the whole graph. That leaves out only the edges
 * between two stand-ins, which therefore may not share a cluster.
 */
final class LocalProblem {
  private static final int STAND_IN_TOKEN = 0;

  private final ResidentGraph graph;
  private final ResidentClusters clusters;
  private final SearchArea area;
  private final LocalRules rules;

  /** In ascending order of fingerprint. */
  private final int[] free;

  /** The cluster of each stand-in. */
  private final int[] held;

  private final Int2IntOpenHashMap numbers;
  private final Int2IntOpenHashMap standIns = new Int2IntOpenHashMap();

  /** For each free vertex, as {@link Constraints#marks}. */
  private final int[] marks;

  private final IntArrayList tokenHolders = new IntArrayList();
  private final IntArrayList tokens = new IntArrayList();
  private final Object2IntOpenHashMap<String> sourceTokens = new Object2IntOpenHashMap<>();
  private int nextToken = STAND_IN_TOKEN + 1;
  private final int[] groups;

  LocalProblem(ResidentGraph graph, SearchArea area, LocalRules rules) {
    this.graph = graph;
    this.clusters = graph.clusters();
    this.area = area;
    this.rules = rules;
    free = graph.vertices.sorted(area.freeVertices());
    held = Arrays.stream(area.chosenClusters()).filter(one -> area.heldMembers(one) > 0).toArray();
    numbers = new Int2IntOpenHashMap(free.length, Hash.FAST_LOAD_FACTOR);
    numbers.defaultReturnValue(NONE);
    standIns.defaultReturnValue(NONE);
    for (int number = 0; number < free.length; number++) {
      numbers.put(free[number], number);
    }
    for (int cluster : held) {
      standIns.put(cluster, free.length + standIns.size());
    }
    marks = new int[free.length];
    groups = IntStream.range(0, size()).toArray();
    addRules();
    addSources();
  }

  int size() {
    return free.length + held.length;
  }

  int freeCount() {
    return free.length;
  }

  int freeVertex(int number) {
    return free[number];
  }

  int mark(int number) {
    return marks[number];
  }

  /** The vertices of the whole graph that one of this problem's stands for. */
  IntStream vertices(int number) {
    return number < free.length
        ? IntStream.of(free[number])
        : clusters.members(cluster(number)).filter(member -> !area.isFree(member));
  }

  /** How many those are. */
  int weight(int number) {
    return number < free.length ? 1 : area.heldMembers(cluster(number));
  }

  /** The cluster that they are in now, or {@link ResidentGraph#NONE}. */
  int cluster(int number) {
    return number < free.length ? clusters.of(free[number]) : held[number - free.length];
  }

  /** Searches from the present clusters, around these free vertices, and moves nothing on a tie. */
  int[] solve(BitSet around, Prices prices, Effort effort, long seed, Storage storage) {
    if (free.length == 0) {
      return IntStream.range(0, size()).toArray();
    }
    try (Storage scratch = storage.temporary()) {
      Subgraph part = new Subgraph(graph, free, held.length, this::number, scratch);
      return solve(part.build(area::needsGuesses, false), around, prices, effort, seed);
    }
  }

  private int[] solve(SparseGraph part, BitSet around, Prices prices, Effort effort, long seed) {
    Constraints constraints =
        Constraints.ofNodes(
            part,
            groups,
            IntStream.range(0, size()).map(this::weight).toArray(),
            tokenHolders.toIntArray(),
            tokens.toIntArray());
    Int2IntOpenHashMap firstMembers = new Int2IntOpenHashMap();
    int[] start = new int[size()];
    for (int number = 0; number < start.length; number++) {
      firstMembers.putIfAbsent(cluster(number), number);
      start[number] = cluster(number) == NONE ? number : firstMembers.get(cluster(number));
    }
    int[] allowed = constraints.repair(start, prices, around);
    return Refinement.refine(part, prices, constraints, allowed, around, effort, seed);
  }

  /** A vertex's number here, or its stand-in's, or {@link ResidentGraph#NONE}. */
  private int number(int vertex) {
    return number(vertex, clusters.of(vertex));
  }

  private int number(int vertex, int cluster) {
    if (cluster != NONE && !area.isChosen(cluster)) {
      return NONE;
    }
    int number = numbers.get(vertex);
    return number != NONE ? number : standIns.get(cluster);
  }

  private void addRules() {
    for (int number = free.length; number < size(); number++) {
      give(number, STAND_IN_TOKEN);
    }
    BitSet done = new BitSet();
    for (int number = 0; rules.rules().size() > 0 && number < free.length; number++) {
      if (!done.get(number)) {
        int[] group = rules.group(free[number]);
        int mark = keepApart(group);
        for (int member : group) {
          done.set(number(member));
          groups[number(member)] = number;
          marks[number(member)] = mark;
        }
      }
    }
  }

  /** Gives out the tokens of a group's {@code different} rules, and returns the group's mark. */
  private int keepApart(int[] group) {
    int mark = 0;
    for (int member : group) {
      mark += group.length > 1 ? Constraints.markOfMember(graph.fingerprint(member)) : 0;
      for (int other : rules.apartFrom(member)) {
        mark += Constraints.markOfRival(graph.fingerprint(other));
        if (number(other) != NONE) {
          give(number(member), nextToken);
          give(number(other), nextToken++);
        }
      }
    }
    return mark;
  }

  private void addSources() {
    for (int number = 0; !rules.sources().isEmpty() && number < size(); number++) {
      int holder = number;
      vertices(number)
          .mapToObj(rules::sourceOf)
          .filter(Objects::nonNull)
          .forEach(
              source -> give(holder, sourceTokens.computeIfAbsent(source, any -> nextToken++)));
    }
  }

  private void give(int number, int token) {
    tokenHolders.add(number);
    tokens.add(token);
  }
}

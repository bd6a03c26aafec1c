package io.pivotstream.clustering.rules;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.graph.UnionFind;
import io.pivotstream.schemas.Rule;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run's rules and distinct sources, laid over its graph. The vertices of a group are one
 * <em>node</em>, which moves as a whole, and any other vertex is a node of its own. {@link
 * ExclusionTokens} keep nodes apart. A group may so hold two vertices of one source: rules outrank
 * sources. Immutable.
 */
public final class Constraints {
  private final SparseGraph graph;

  /** Each vertex's node. Nodes are numbered in the order of their first vertices. */
  private final int[] nodes;

  private final int nodeCount;
  private final Members members;
  private final ExclusionTokens tokens;
  private final int[] marks;

  /** Null if each vertex stands for itself alone. */
  private final int @Nullable [] nodeSizes;

  private final int vertexCount;

  private Constraints(SparseGraph graph, RuleSet rules, DistinctSources sources) {
    this.graph = graph;
    nodeSizes = null;
    vertexCount = graph.vertexCount();
    int[] vertexOf =
        rules.vertices().stream()
            .mapToInt(id -> graph.indexOf(graph.ranking().fingerprint(id)))
            .toArray();
    UnionFind groups = new UnionFind(graph.vertexCount());
    for (int rule : present(rules, Rule.Type.SAME, vertexOf)) {
      groups.join(vertexOf[rules.end(rule, 0)], vertexOf[rules.end(rule, 1)]);
    }
    nodes = groups.roots();
    nodeCount = Members.compact(nodes, nodes.length);
    members = Members.of(nodes, nodeCount);

    int[] markByNode = groupMarks();
    IntArrayList holders = new IntArrayList();
    IntArrayList held = new IntArrayList();
    for (int rule : present(rules, Rule.Type.DIFFERENT, vertexOf)) {
      for (int side = 0; side < 2; side++) {
        int node = nodes[vertexOf[rules.end(rule, side)]];
        holders.add(node);
        held.add(rule);
        markByNode[node] += markOfRival(graph.fingerprint(vertexOf[rules.end(rule, 1 - side)]));
      }
    }
    Object2IntOpenHashMap<String> sourceTokens = new Object2IntOpenHashMap<>();
    for (int vertex = 0; vertex < nodes.length && !sources.isEmpty(); vertex++) {
      String source = sources.sourceOf(graph.id(vertex));
      if (source != null) {
        sourceTokens.putIfAbsent(source, rules.size() + sourceTokens.size());
        holders.add(nodes[vertex]);
        held.add(sourceTokens.getInt(source));
      }
    }
    tokens = ExclusionTokens.of(nodeCount, holders.toIntArray(), held.toIntArray());
    marks =
        rules.size() == 0
            ? new int[0]
            : Arrays.stream(nodes).map(node -> markByNode[node]).toArray();
  }

  private Constraints(SparseGraph graph, int[] groups, int[] weights, int[] holders, int[] held) {
    this.graph = graph;
    nodes = groups.clone();
    nodeCount = Members.compact(nodes, nodes.length);
    members = Members.of(nodes, nodeCount);
    tokens = ExclusionTokens.of(nodeCount, Arrays.stream(holders).map(this::node).toArray(), held);
    marks = new int[0];
    int[] sizes = new int[nodeCount];
    for (int vertex = 0; vertex < nodes.length; vertex++) {
      sizes[nodes[vertex]] += weights[vertex];
    }
    nodeSizes = sizes;
    vertexCount = Arrays.stream(sizes).sum();
  }

  /**
   * For part of a graph, whose rules are worked out already. It has no {@link #marks}.
   *
   * @param groups each vertex's, a number below the number of vertices
   * @param weights how many vertices of the whole graph each stands for
   * @param holders the vertex that has each of the {@code tokens}
   */
  public static Constraints ofNodes(
      SparseGraph graph, int[] groups, int[] weights, int[] holders, int[] tokens) {
    return new Constraints(graph, groups, weights, holders, tokens);
  }

  /** A rule about a vertex that the graph lacks has no effect. */
  public static Constraints of(SparseGraph graph, RuleSet rules, DistinctSources sources) {
    return new Constraints(graph, rules, sources);
  }

  public static Constraints none(SparseGraph graph) {
    return of(graph, RuleSet.NONE, DistinctSources.NONE);
  }

  /** The vertices that the nodes stand for in all. */
  public int vertexCount() {
    return vertexCount;
  }

  /** Whether every clustering is allowed. */
  public boolean isEmpty() {
    return !hasGroups() && tokens.isEmpty();
  }

  /** If not, each node has the number of its vertex. */
  public boolean hasGroups() {
    return nodeCount < nodes.length;
  }

  public int nodeCount() {
    return nodeCount;
  }

  public int node(int vertex) {
    return nodes[vertex];
  }

  /** The vertices by node. */
  public Members members() {
    return members;
  }

  /** The number of vertices in a node. */
  public int size(int node) {
    return nodeSizes == null ? members.end(node) - members.first(node) : nodeSizes[node];
  }

  public ExclusionTokens tokens() {
    return tokens;
  }

  /**
   * For each vertex, a hash of what the rules ask of it, and 0 if nothing. Stored labellings hold
   * these, so that the next run searches around a rule that came or went. Empty if there are no
   * rules; not a copy.
   */
  public int[] marks() {
    return marks;
  }

  /** Each node's cluster, below the number of nodes, in a clustering that keeps groups whole. */
  public int[] toNodes(int[] clusters) {
    if (!hasGroups()) {
      return clusters;
    }
    int[] byNode = new int[nodeCount];
    Arrays.setAll(byNode, node -> clusters[members.vertex(members.first(node))]);
    Members.compact(byNode, clusters.length);
    return byNode;
  }

  /** The nodes of these vertices. */
  public BitSet toNodes(BitSet vertices) {
    BitSet found = new BitSet(nodeCount);
    vertices.stream().forEach(vertex -> found.set(nodes[vertex]));
    return found;
  }

  /** Each vertex's cluster, given each node's. */
  public int[] toVertices(int[] clusters) {
    return Arrays.stream(nodes).map(node -> clusters[node]).toArray();
  }

  /**
   * Makes a clustering meet the constraints. A group goes to the cluster that has most of it. Of
   * nodes that may not share a cluster, the one that it attracts most stays, and the others are
   * left alone.
   *
   * @param moved gets the vertices that change cluster
   */
  public int[] repair(int[] clusters, Prices prices, BitSet moved) {
    if (isEmpty()) {
      return clusters;
    }
    int[] counts = new int[clusters.length];
    int[] byNode =
        IntStream.range(0, nodeCount).map(node -> commonest(node, clusters, counts)).toArray();
    BitSet clashing = clashingClusters(byNode);
    int[] holders = tokens.holders().filter(node -> clashing.get(byNode[node])).toArray();
    double[] weakness = new double[nodeCount];
    for (int node : holders) {
      weakness[node] = -attractionInside(node, byNode, prices);
    }
    DoubleArrays.radixSortIndirect(holders, weakness, true);
    TokenHolders tokenHolders = new TokenHolders(tokens);
    for (int node : holders) {
      if (tokenHolders.admits(node, byNode[node])) {
        tokenHolders.enter(node, byNode[node]);
      } else {
        byNode[node] = clusters.length + node;
      }
    }
    IntStream.range(0, nodes.length)
        .filter(vertex -> byNode[nodes[vertex]] != clusters[vertex])
        .forEach(moved::set);
    Members.compact(byNode, clusters.length + nodeCount);
    return toVertices(byNode);
  }

  /** The clusters that hold some token twice. */
  private BitSet clashingClusters(int[] byNode) {
    BitSet clashing = new BitSet();
    TokenHolders tokenHolders = new TokenHolders(tokens);
    for (int node : tokens.holders().toArray()) {
      if (clashing.get(byNode[node]) || !tokenHolders.admits(node, byNode[node])) {
        clashing.set(byNode[node]);
      } else {
        tokenHolders.enter(node, byNode[node]);
      }
    }
    return clashing;
  }

  /** Ties go to the first vertex. {@code counts} is all zero before and after. */
  private int commonest(int node, int[] clusters, int[] counts) {
    if (members.end(node) - members.first(node) == 1) {
      return clusters[members.vertex(members.first(node))];
    }
    for (int member = members.first(node); member < members.end(node); member++) {
      counts[clusters[members.vertex(member)]]++;
    }
    int best = 0;
    int most = 0;
    for (int member = members.first(node); member < members.end(node); member++) {
      int cluster = clusters[members.vertex(member)];
      if (counts[cluster] > most) {
        most = counts[cluster];
        best = cluster;
      }
      counts[cluster] = 0;
    }
    return best;
  }

  private double attractionInside(int node, int[] byNode, Prices prices) {
    double sum = 0;
    for (int member = members.first(node); member < members.end(node); member++) {
      int vertex = members.vertex(member);
      for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
        int other = nodes[graph.target(edge)];
        if (other != node && byNode[other] == byNode[node]) {
          sum += prices.attraction(graph.score(edge)) + prices.missing();
        }
      }
    }
    return sum;
  }

  private int[] groupMarks() {
    int[] byNode = new int[nodeCount];
    for (int vertex = 0; vertex < nodes.length; vertex++) {
      if (size(nodes[vertex]) > 1) {
        byNode[nodes[vertex]] += markOfMember(graph.fingerprint(vertex));
      }
    }
    return byNode;
  }

  private static int[] present(RuleSet rules, Rule.Type type, int[] vertexOf) {
    return rules
        .applied(type)
        .filter(rule -> vertexOf[rules.end(rule, 0)] >= 0 && vertexOf[rules.end(rule, 1)] >= 0)
        .toArray();
  }

  /** What each member of a group adds to the {@link #marks} of them all. */
  public static int markOfMember(long fingerprint) {
    return (int) HashCommon.murmurHash3(fingerprint);
  }

  /** What a {@code different} rule adds to the marks of the group at its other end. */
  public static int markOfRival(long fingerprint) {
    return markOfMember(~fingerprint);
  }
}

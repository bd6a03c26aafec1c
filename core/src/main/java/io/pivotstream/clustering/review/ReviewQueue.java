package io.pivotstream.clustering.review;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.review.CloseCall.Kind;
import io.pivotstream.clustering.rules.Constraints;
import io.pivotstream.clustering.rules.DistinctSources;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.clustering.rules.TokenHolders;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * Lists a run's closest calls. Each is a change that the run turned down: one vertex, or its group,
 * goes to another cluster or is left alone, two clusters merge, or one splits. The list puts first
 * those with a small margin and many pairs at stake, and has one call for any two clusters. It
 * takes four passes over the known edges.
 */
public final class ReviewQueue {
  private static final int NONE = -1;

  /** {@code topic} is the same for calls that one answer would probably settle. */
  private record Candidate(
      double urgency, long topic, Kind kind, int u, int v, DecisionMargin decision) {}

  private final SparseGraph graph;
  private final Prices prices;
  private final RuleSet rules;
  private final Constraints constraints;
  private final int limit;

  // Clusters are numbered from 0. The last has the nodes that have no label.
  private final LongArrayList clusterIds = new LongArrayList();
  private final int[] clusters;
  private final int[] sizes;
  private final TokenHolders tokenHolders;
  private final Savings savings;
  private final EdgesToClusters links;

  /** What the objective would rise by if each node left to be alone. */
  private final double[] holds;

  private final double[] holdDoubts;

  /**
   * Each cluster's most firmly held node. A rule about two of these moves their clusters, where one
   * about a node on the fringe would move only that node.
   */
  private final int[] cores;

  private final TreeSet<Candidate> best =
      new TreeSet<>(
          Comparator.comparingDouble(Candidate::urgency)
              .reversed()
              .thenComparingLong(Candidate::topic));
  private final Map<Long, Candidate> bestByTopic = new HashMap<>();

  private ReviewQueue(
      SparseGraph graph, Labelling labelling, Options options, RuleSet rules, int limit) {
    this.graph = graph;
    this.rules = rules;
    this.limit = limit;
    prices = options.prices(graph.weighted());
    constraints = Constraints.of(graph, rules, DistinctSources.parse(options.distinctSources()));
    clusters = number(labelling);
    sizes = new int[clusterIds.size() + 1];
    for (int node = 0; node < clusters.length; node++) {
      clusters[node] = clusters[node] == NONE ? clusterIds.size() : clusters[node];
      sizes[clusters[node]] += constraints.size(node);
    }
    tokenHolders = TokenHolders.of(constraints.tokens(), clusters);
    savings = new Savings(graph, prices);
    links = new EdgesToClusters(graph, sizes.length);
    cores = new int[sizes.length];
    Arrays.fill(cores, NONE);
    holds = new double[clusters.length];
    holdDoubts = new double[clusters.length];
  }

  /**
   * The closest calls, best first. Those that a rule settles are left out, as are the vertices that
   * the labelling lacks.
   *
   * @param options those of the run that made the labelling
   * @param limit the most calls to give
   */
  public static List<CloseCall> of(
      SparseGraph graph, Labelling labelling, Options options, RuleSet rules, int limit) {
    if (limit <= 0) {
      return List.of();
    }
    ReviewQueue queue = new ReviewQueue(graph, labelling, options, rules, limit);
    queue.findHolds();
    queue.findMoves();
    Members nodes = Members.of(queue.clusters, queue.sizes.length);
    queue.findMerges(nodes);
    queue.findSplits(nodes);
    return queue.best.stream().map(queue::describe).toList();
  }

  private int[] number(Labelling labelling) {
    Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    int[] byNode = new int[constraints.nodeCount()];
    for (int node = 0; node < byNode.length; node++) {
      int index = labelling.indexOf(graph.fingerprint(first(node)));
      if (index >= 0 && !numbers.containsKey(labelling.cluster(index))) {
        numbers.put(labelling.cluster(index), clusterIds.size());
        clusterIds.add(labelling.cluster(index));
      }
      byNode[node] = index < 0 ? NONE : numbers.get(labelling.cluster(index));
    }
    return byNode;
  }

  private void findHolds() {
    for (int node = 0; node < clusters.length; node++) {
      link(node, false);
      holds[node] = links.sum(clusters[node]) - prices.missing() * (double) pairsAtHome(node);
      holdDoubts[node] = links.doubt(clusters[node]);
      links.clear();
      int core = cores[clusters[node]];
      cores[clusters[node]] = core == NONE || holds[node] > holds[core] ? node : core;
    }
  }

  private void findMoves() {
    for (int node = 0; node < clusters.length; node++) {
      int own = clusters[node];
      link(node, false);
      for (int i = 0; i < links.reachedCount() && own < clusterIds.size(); i++) {
        int cluster = links.reached(i);
        if (cluster == own) {
          // Two vertices that are each other's strongest link would ask the same question.
          long topic = ~topic(node, constraints.node(graph.target(links.strongestEdge(own))));
          offerEdge(Kind.LEAVE, topic, cluster, leaving(node));
        } else if (cluster < clusterIds.size()) {
          offerMove(node, cluster);
        }
      }
      links.clear();
    }
  }

  /** A vertex of the node's source that is in the way would have to leave. */
  private void offerMove(int node, int cluster) {
    long joined = (long) constraints.size(node) * sizes[cluster];
    DecisionMargin decision = leaving(node).plus(joining(cluster, joined));
    int rival = tokenHolders.rival(node, cluster);
    if (rival != TokenHolders.FREE) {
      if (rules.settles(graph.id(first(node)), graph.id(first(rival)))) {
        return;
      }
      long neverJoined = (long) constraints.size(node) * constraints.size(rival);
      decision =
          decision
              .plus(leaving(rival))
              .plus(new DecisionMargin(saving(node, rival), 0, -neverJoined));
    }
    // Two nodes that are each alone would only swap places.
    if (decision.pairs() > 0) {
      offerEdge(Kind.MOVE, topic(clusters[node], cluster), cluster, decision);
    }
  }

  private DecisionMargin leaving(int node) {
    return new DecisionMargin(holds[node], holdDoubts[node], pairsAtHome(node));
  }

  /** Of putting what {@link #links} come from into the cluster. */
  private DecisionMargin joining(int cluster, long pairs) {
    return new DecisionMargin(
        prices.missing() * (double) pairs - links.sum(cluster), links.doubt(cluster), pairs);
  }

  /** What a move would have got from the rival, had it stayed. */
  private double saving(int node, int rival) {
    double sum = -prices.missing() * constraints.size(node) * constraints.size(rival);
    Members members = constraints.members();
    for (int member = members.first(node); member < members.end(node); member++) {
      int vertex = members.vertex(member);
      for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
        if (constraints.node(graph.target(edge)) == rival) {
          sum += prices.attraction(graph.score(edge)) + prices.missing();
        }
      }
    }
    return sum;
  }

  private void findMerges(Members nodes) {
    for (int own = 0; own < clusterIds.size(); own++) {
      for (int member = nodes.first(own); member < nodes.end(own); member++) {
        link(nodes.vertex(member), true);
      }
      for (int i = 0; i < links.reachedCount(); i++) {
        int other = links.reached(i);
        DecisionMargin decision = joining(other, (long) sizes[own] * sizes[other]);
        // To merge with a cluster of one node is a move.
        if (other < own
            && count(nodes, own) > 1
            && count(nodes, other) > 1
            && qualifies(decision.urgency(), topic(own, other))
            && mayMerge(nodes, own, other)) {
          offer(Kind.MERGE, topic(own, other), first(cores[own]), first(cores[other]), decision);
        }
      }
      links.clear();
    }
  }

  private void findSplits(Members nodes) {
    Splitter splitter = new Splitter(graph, prices, constraints, savings, clusters, holds);
    for (int own = 0; own < clusterIds.size(); own++) {
      Splitter.Split split =
          count(nodes, own) < 4 ? null : splitter.split(cores[own], count(nodes, own), sizes[own]);
      if (split != null) {
        offer(
            Kind.SPLIT,
            ~topic(cores[own], split.other()),
            first(cores[own]),
            first(split.other()),
            split.decision());
      }
    }
  }

  private boolean mayMerge(Members nodes, int one, int another) {
    int smaller = count(nodes, one) < count(nodes, another) ? one : another;
    int larger = smaller == one ? another : one;
    for (int member = nodes.first(smaller); member < nodes.end(smaller); member++) {
      if (!tokenHolders.admits(nodes.vertex(member), larger)) {
        return false;
      }
    }
    return true;
  }

  private void link(int node, boolean bothWays) {
    Members members = constraints.members();
    for (int member = members.first(node); member < members.end(node); member++) {
      int vertex = members.vertex(member);
      for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
        int other = constraints.node(graph.target(edge));
        if (other != node) {
          links.add(
              vertex,
              edge,
              clusters[other],
              bothWays ? savings.bothWays(vertex, edge) : savings.oneWay(vertex, edge),
              savings.doubt(edge));
        }
      }
    }
  }

  /** Asks about the strongest of the links to a cluster. */
  private void offerEdge(Kind kind, long topic, int cluster, DecisionMargin decision) {
    offer(
        kind,
        topic,
        links.strongestEnd(cluster),
        graph.target(links.strongestEdge(cluster)),
        decision);
  }

  /** Keeps the call if it is among the best, and the best on its topic. */
  private void offer(Kind kind, long topic, int u, int v, DecisionMargin decision) {
    double urgency = decision.urgency();
    if (!qualifies(urgency, topic)) {
      return;
    }

    Candidate old = bestByTopic.get(topic);
    if ((old != null && old.urgency() >= urgency) || rules.settles(graph.id(u), graph.id(v))) {
      return;
    }
    if (old != null) {
      best.remove(old);
    }
    Candidate candidate = new Candidate(urgency, topic, kind, u, v, decision);
    best.add(candidate);
    bestByTopic.put(topic, candidate);
    if (best.size() > limit) {
      bestByTopic.remove(best.last().topic());
      best.remove(best.last());
    }
  }

  private boolean qualifies(double urgency, long topic) {
    return best.size() < limit
        || urgency > best.last().urgency()
        || (urgency == best.last().urgency() && topic < best.last().topic());
  }

  private CloseCall describe(Candidate call) {
    int here = clusters[constraints.node(call.u())];
    int there = clusters[constraints.node(call.v())];
    int edge = graph.edgeBetween(call.u(), call.v());
    return new CloseCall(
        call.kind(),
        graph.id(call.u()),
        graph.id(call.v()),
        graph.weighted() && edge >= 0 ? Scores.value(graph.score(edge)) : null,
        Labelling.clusterId(clusterIds.getLong(here)),
        sizes[here],
        Labelling.clusterId(clusterIds.getLong(there)),
        sizes[there],
        Math.max(0, Math.rint(call.decision().margin() * 1e6) / 1e6),
        call.decision().pairs());
  }

  private long pairsAtHome(int node) {
    return (long) constraints.size(node) * (sizes[clusters[node]] - constraints.size(node));
  }

  /** The node's first vertex. */
  private int first(int node) {
    return constraints.members().vertex(constraints.members().first(node));
  }

  private static int count(Members nodes, int cluster) {
    return nodes.end(cluster) - nodes.first(cluster);
  }

  private static long topic(int one, int another) {
    return (long) Math.min(one, another) << Integer.SIZE | Math.max(one, another);
  }
}

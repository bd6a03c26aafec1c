package io.pivotstream.clustering.refine;

import static io.pivotstream.clustering.refine.UndoableClustering.NONE;

import io.pivotstream.clustering.graph.Members;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Takes the good parts of a piece that is not better as a whole. In a sparse graph ties link most
 * differences between two clusterings into one {@linkplain PieceCrossover piece}, so this copies a
 * donor's clusters a few at a time: one, then those of the vertices that it disturbed, and so on.
 */
final class ClusterCrossover {
  /** The most clusters in one graft. */
  private static final int LONGEST = 24;

  private final SearchGraph graph;
  private final UndoableClustering host;
  private final int[] donor;
  private final Members donorMembers;
  private final SparseSums overlap;

  /** The donor's clusters in this graft, in the order in which they are copied. */
  private final SparseSums chain;

  private final IntArrayList strangers = new IntArrayList();

  private ClusterCrossover(SearchGraph graph, int[] host, int[] donor) {
    this.host = new UndoableClustering(graph, host);
    this.graph = graph;
    this.donor = donor;
    donorMembers = Members.of(donor);
    overlap = new SparseSums(donor.length + 1);
    chain = new SparseSums(donor.length);
  }

  /** The host with every graft that gains at least {@code leastGain}; at 0 the donor wins ties. */
  static int[] graft(SearchGraph graph, int[] host, int[] donor, long leastGain) {
    ClusterCrossover crossover = new ClusterCrossover(graph, host, donor);
    boolean[] differs = PieceCrossover.missingFrom(host, donor);
    for (int number = 0; number < donor.length; number++) {
      if (differs[number]) {
        crossover.attempt(number, leastGain);
      }
    }
    return crossover.host.clusters();
  }

  private void attempt(int first, long leastGain) {
    Workers.stopIfInterrupted();
    long bestGain = leastGain;
    int bestLength = 0;
    chain.add(first, 1);
    for (int link = 0; link < Math.min(LONGEST, chain.count()); link++) {
      copy(chain.key(link));
      if (host.gain() >= bestGain) {
        bestGain = host.gain();
        bestLength = host.moves();
      }
    }
    chain.clear();
    host.undo(bestLength);
    host.commit();
  }

  /** Turns the host's cluster that is most like this one of the donor's into a copy of it. */
  private void copy(int number) {
    int from = donorMembers.first(number);
    int to = donorMembers.end(number);
    int stock = host.cluster(donorMembers.vertex(from));
    for (int i = from; i < to; i++) {
      int candidate = host.cluster(donorMembers.vertex(i));
      overlap.add(candidate, graph.size(donorMembers.vertex(i)));
      stock = overlap.sum(candidate) > overlap.sum(stock) ? candidate : stock;
    }
    int shared = overlap.sum(stock);
    if (2 * shared < host.size(stock)) {
      stock = host.emptyCluster(); // It is less work to leave than to turn the others out.
    } else if (shared < host.size(stock)) {
      turnOutStrangers(stock, number);
    }
    for (int i = from; i < to; i++) {
      if (host.cluster(donorMembers.vertex(i)) != stock) {
        host.move(donorMembers.vertex(i), stock);
      }
    }
    for (int i = 0; i < overlap.count(); i++) {
      enlist(overlap.key(i));
    }
    overlap.clear();
  }

  private void turnOutStrangers(int stock, int number) {
    strangers.clear();
    for (int member = host.firstMember(stock); member != NONE; member = host.nextMember(member)) {
      if (donor[member] != number) {
        strangers.add(member);
      }
    }
    int elsewhere = host.emptyCluster();
    for (int i = 0; i < strangers.size(); i++) {
      host.move(strangers.getInt(i), elsewhere);
    }
    enlist(elsewhere);
  }

  /** Adds to the chain the donor's clusters of the members of one of the host's. */
  private void enlist(int number) {
    int member = host.firstMember(number);
    for (; member != NONE && chain.count() < LONGEST; member = host.nextMember(member)) {
      chain.add(donor[member], 1);
    }
  }
}

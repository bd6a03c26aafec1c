package io.pivotstream.files.edges;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** Plays a change file's rows as the service would, to find the edges that they leave. */
public final class ChangeReplay {
  private final PackedEdges changes;
  private final IntPredicate belowMinimum;
  private final PackedEdges edges = new PackedEdges();
  private long unmatchedRemovals;

  private ChangeReplay(PackedEdges changes, IntPredicate belowMinimum) {
    this.changes = changes;
    this.belowMinimum = belowMinimum;
    if (changes.hasScores()) {
      edges.keepScores();
    }
  }

  /**
   * A pair's last change wins, and an add replaces its score.
   *
   * @param belowMinimum tells by its index whether a change's score makes it no edge
   */
  public static ChangeReplay asSet(PackedEdges changes, IntPredicate belowMinimum) {
    ChangeReplay replay = new ChangeReplay(changes, belowMinimum);
    replay.forEachPair(replay::keepLast);
    return replay;
  }

  /**
   * A pair is an edge while it has been added with some score more often than removed with it.
   *
   * @param storedScore gives a change's score as the graph stores it, by its index
   */
  public static ChangeReplay counted(
      PackedEdges changes, IntPredicate belowMinimum, IntUnaryOperator storedScore) {
    ChangeReplay replay = new ChangeReplay(changes, belowMinimum);
    replay.forEachPair(indexes -> replay.keepSurplus(indexes, storedScore));
    return replay;
  }

  public PackedEdges edges() {
    return edges;
  }

  /** The removals that found no edge. Counted ones cancel a later add instead. */
  public long unmatchedRemovals() {
    return unmatchedRemovals;
  }

  /** Gives the indexes of each pair's changes, in the file's order. Self-loops are passed over. */
  private void forEachPair(Consumer<IntList> play) {
    long[] pairs = new long[changes.size()];
    Arrays.setAll(pairs, changes::pair);
    int[] order = new int[pairs.length];
    Arrays.setAll(order, index -> index);
    LongArrays.radixSortIndirect(order, pairs, false);
    IntList all = IntArrayList.wrap(order);
    int from = 0;
    for (int to = 1; to <= order.length; to++) {
      if (to == order.length || pairs[order[to]] != pairs[order[from]]) {
        if (changes.u(order[from]) != changes.v(order[from])) {
          Arrays.sort(order, from, to);
          play.accept(all.subList(from, to));
        }
        from = to;
      }
    }
    edges.becomeSet();
  }

  private void keepLast(IntList indexes) {
    boolean present = false;
    for (int at = 0; at < indexes.size(); at++) {
      int index = indexes.getInt(at);
      boolean admitted = !belowMinimum.test(index);
      // A removal that says that its pair was under the minimum expects to find no edge.
      unmatchedRemovals += changes.removes(index) && admitted && !present ? 1 : 0;
      present = !changes.removes(index) && admitted;
    }
    if (present) {
      keep(indexes.getInt(indexes.size() - 1));
    }
  }

  private void keepSurplus(IntList indexes, IntUnaryOperator storedScore) {
    Int2IntMap counts = new Int2IntOpenHashMap(1);
    for (int at = 0; at < indexes.size(); at++) {
      int index = indexes.getInt(at);
      if (!belowMinimum.test(index)) {
        counts.mergeInt(
            storedScore.applyAsInt(index), changes.removes(index) ? -1 : 1, Integer::sum);
      }
    }
    for (int at = 0; at < indexes.size(); at++) {
      int index = indexes.getInt(at);
      boolean added = !changes.removes(index) && !belowMinimum.test(index);
      if (added && counts.remove(storedScore.applyAsInt(index)) > 0) {
        keep(index);
      }
    }
  }

  private void keep(int index) {
    int u = changes.u(index);
    int v = changes.v(index);
    edges.add(false, Math.min(u, v), Math.max(u, v), changes.score(index));
  }
}

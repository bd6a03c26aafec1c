package io.pivotstream.clustering.graph;

import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.ShortArray;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Offset arrays: the neighbours of v are the targets from {@code offsets[v]} up to {@code offsets[v
 * + 1]}, ascending.
 */
public final class OffsetArrays {
  final int[] offsets;
  final IntArray targets;

  /** In thousandths, beside the targets. Null unless the graph is weighted. */
  final @Nullable ShortArray scores;

  public OffsetArrays(int[] offsets, IntArray targets, @Nullable ShortArray scores) {
    this.scores = scores;
    this.offsets = offsets;
    this.targets = targets;
  }

  /** With room for the edges that the offsets promise. */
  static OffsetArrays empty(int[] offsets, boolean weighted, Storage storage) {
    int halfEdges = offsets[offsets.length - 1];
    return new OffsetArrays(
        offsets, storage.ints(halfEdges), weighted ? storage.shorts(halfEdges) : null);
  }

  public void set(int edge, int target, int score) {
    targets.set(edge, target);
    if (scores != null) {
      scores.set(edge, (short) score);
    }
  }

  public int target(int edge) {
    return targets.get(edge);
  }

  public int score(int edge) {
    return scores == null ? Scores.MAX : scores.get(edge);
  }

  int degree(int vertex) {
    return offsets[vertex + 1] - offsets[vertex];
  }

  /** Sorts the edges of each vertex whose targets do not ascend yet. */
  public void sortAll() {
    for (int vertex = 0; vertex + 1 < offsets.length; vertex++) {
      int edge = offsets[vertex] + 1;
      while (edge < offsets[vertex + 1] && target(edge - 1) < target(edge)) {
        edge++;
      }
      if (edge < offsets[vertex + 1]) {
        sort(offsets[vertex], offsets[vertex + 1]);
      }
    }
  }

  /** Sorts a range of edges by target, and then by falling score. */
  void sort(int from, int to) {
    long[] edges = new long[to - from];
    Arrays.setAll(
        edges, i -> (long) targets.get(from + i) << Short.SIZE | (Scores.MAX - score(from + i)));
    Arrays.sort(edges);
    for (int i = 0; i < edges.length; i++) {
      set(from + i, (int) (edges[i] >> Short.SIZE), Scores.MAX - (short) edges[i]);
    }
  }

  /**
   * Gives each edge to both of its ends, when only the {@code reporting} vertices have theirs. Uses
   * up this adjacency, in which a target of -1 is a neighbour that is no vertex.
   */
  OffsetArrays symmetric(BitSet reporting, AnomalyLog log, Storage storage) {
    int size = offsets.length - 1;
    int[] missing = new int[size];
    IntArrayList senders = new IntArrayList();
    boolean matched = dropStrays(reporting, missing, senders, log);
    if (!matched) {
      countUnmatched(reporting, missing, log);
    }
    SparseGraph.requireRoom(offsets[size] + Arrays.stream(missing).asLongStream().sum());
    int[] starts = new int[size + 1];
    for (int vertex = 0; vertex < size; vertex++) {
      starts[vertex + 1] = starts[vertex] + degree(vertex) + missing[vertex];
    }
    if (starts[size] == offsets[size]) {
      return this;
    }
    OffsetArrays all = empty(starts, scores != null, storage);
    copyTo(all, missing);
    for (int vertex : matched ? senders.toIntArray() : IntStream.range(0, size).toArray()) {
      for (int edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        int target = targets.get(edge);
        if (!reporting.get(target) || (!matched && find(target, vertex) < 0)) {
          all.set(starts[target + 1] - missing[target]--, vertex, score(edge));
        }
      }
    }
    if (!matched) {
      all.sortAll();
    }
    targets.free();
    if (scores != null) {
      scores.free();
    }
    return all;
  }

  /** Renumbers in place, leaving out the vertices not {@code kept}, which have no edge here. */
  OffsetArrays select(int[] kept) {
    int size = offsets.length - 1;
    if (kept.length == size) {
      return this;
    }
    int[] renumbered = new int[size];
    int[] starts = new int[kept.length + 1];
    for (int vertex = 0; vertex < kept.length; vertex++) {
      renumbered[kept[vertex]] = vertex;
      starts[vertex + 1] = offsets[kept[vertex] + 1];
    }
    return renumbered(starts, renumbered, targets);
  }

  /** The same edges under new offsets, with their new targets written to {@code into}. */
  OffsetArrays renumbered(int[] starts, int[] numbers, IntArray into) {
    ParallelRanges.forEach(
        starts[starts.length - 1],
        (from, to) -> {
          for (int edge = from; edge < to; edge++) {
            into.set(edge, numbers[targets.get(edge)]);
          }
        });
    return new OffsetArrays(starts, into, scores);
  }

  /** The index of an edge, or a negative number. */
  int find(int from, int to) {
    int place = targets.search(offsets[from], degree(from), to);
    return place < 0 ? place : offsets[from] + place;
  }

  /** Copies each vertex's edges to the start of its place, in runs between those that miss some. */
  private void copyTo(OffsetArrays all, int[] missing) {
    for (int first = 0, last = 0; last < missing.length; last++) {
      if (missing[last] > 0 || last == missing.length - 1) {
        int count = offsets[last + 1] - offsets[first];
        targets.copy(offsets[first], all.targets, all.offsets[first], count);
        if (scores != null && all.scores != null) {
          scores.copy(offsets[first], all.scores, all.offsets[first], count);
        }
        first = last + 1;
      }
    }
  }

  /**
   * Drops loops and edges to no vertex, and counts what each vertex that does not report is due.
   *
   * @param senders gets the vertices that have an edge to one of those
   * @return whether the reporting vertices agree with each other. A checksum in which the two
   *     halves of an edge cancel tells that without looking any of them up.
   */
  private boolean dropStrays(
      BitSet reporting, int[] missing, IntArrayList senders, AnomalyLog log) {
    long checksum = 0;
    int kept = 0;
    int edge = 0;
    for (int vertex = 0; vertex < missing.length; vertex++) {
      boolean sends = false;
      for (int end = offsets[vertex + 1]; edge < end; edge++) {
        int target = targets.get(edge);
        if (target < 0) {
          log.unmatched(vertex, target);
        } else if (target != vertex) {
          if (kept++ != edge) {
            set(kept - 1, target, score(edge));
          }
          if (reporting.get(target)) {
            long pair = (long) Math.min(vertex, target) << Integer.SIZE | Math.max(vertex, target);
            checksum += HashCommon.murmurHash3(pair) * Integer.signum(target - vertex);
          } else {
            missing[target]++;
            sends = true;
          }
        }
      }
      offsets[vertex + 1] = kept;
      if (sends) {
        senders.add(vertex);
      }
    }
    return checksum == 0;
  }

  private void countUnmatched(BitSet reporting, int[] missing, AnomalyLog log) {
    for (int vertex = 0; vertex < missing.length; vertex++) {
      for (int edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        int target = targets.get(edge);
        if (reporting.get(target) && find(target, vertex) < 0) {
          missing[target]++;
          log.unmatched(vertex, target);
        }
      }
    }
  }
}

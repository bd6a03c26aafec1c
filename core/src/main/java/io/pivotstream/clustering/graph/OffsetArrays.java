package io.pivotstream.clustering.graph;

import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Offset arrays: the neighbours of v are {@code targets[offsets[v]]} up to {@code targets[offsets[v
 * + 1]]}, ascending.
 */
final class OffsetArrays {
  final int[] offsets;
  final int[] targets;

  /** In thousandths, beside the targets. Null unless the graph is weighted. */
  final short @Nullable [] scores;

  OffsetArrays(int[] offsets, int[] targets, short @Nullable [] scores) {
    this.scores = scores;
    this.offsets = offsets;
    this.targets = targets;
  }

  int score(int edge) {
    return scores == null ? Scores.MAX : scores[edge];
  }

  /** Sorts a range of edges by target, and then by falling score. */
  static void sort(int[] targets, short @Nullable [] scores, int from, int to) {
    if (scores == null) {
      Arrays.sort(targets, from, to);
      return;
    }
    long[] edges = new long[to - from];
    Arrays.setAll(
        edges, i -> (long) targets[from + i] << Short.SIZE | (Scores.MAX - scores[from + i]));
    Arrays.sort(edges);
    for (int i = 0; i < edges.length; i++) {
      targets[from + i] = (int) (edges[i] >> Short.SIZE);
      scores[from + i] = (short) (Scores.MAX - (short) edges[i]);
    }
  }

  int degree(int vertex) {
    return offsets[vertex + 1] - offsets[vertex];
  }

  /**
   * Gives each edge to both of its ends, when only the {@code reporting} vertices have theirs. May
   * overwrite this adjacency, in which a target of -1 is a neighbour that is no vertex.
   */
  OffsetArrays symmetric(BitSet reporting, AnomalyLog log) {
    int size = offsets.length - 1;
    int[] missing = new int[size];
    boolean matched = dropStrays(reporting, missing, log);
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
    int[] all = new int[starts[size]];
    short[] allScores = scores == null ? null : new short[all.length];
    for (int vertex = 0; vertex < size; vertex++) {
      System.arraycopy(targets, offsets[vertex], all, starts[vertex], degree(vertex));
      if (scores != null && allScores != null) {
        System.arraycopy(scores, offsets[vertex], allScores, starts[vertex], degree(vertex));
      }
      for (int edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        int target = targets[edge];
        if (!reporting.get(target) || (!matched && !contains(target, vertex))) {
          int slot = starts[target + 1] - missing[target]--;
          all[slot] = vertex;
          if (allScores != null) {
            allScores[slot] = (short) score(edge);
          }
        }
      }
    }
    for (int vertex = 0; !matched && vertex < size; vertex++) {
      sort(all, allScores, starts[vertex], starts[vertex + 1]);
    }
    return new OffsetArrays(starts, all, allScores);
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
    for (int edge = 0; edge < offsets[size]; edge++) {
      targets[edge] = renumbered[targets[edge]];
    }
    return new OffsetArrays(starts, targets, scores);
  }

  /**
   * Drops loops and edges to no vertex, and counts what each vertex that does not report is due.
   *
   * @return whether the reporting vertices agree with each other. A checksum in which the two
   *     halves of an edge cancel tells that without looking any of them up.
   */
  private boolean dropStrays(BitSet reporting, int[] missing, AnomalyLog log) {
    long checksum = 0;
    int kept = 0;
    int edge = 0;
    for (int vertex = 0; vertex < missing.length; vertex++) {
      for (int end = offsets[vertex + 1]; edge < end; edge++) {
        int target = targets[edge];
        if (target < 0) {
          log.unmatched(vertex, target);
        } else if (target != vertex) {
          if (scores != null) {
            scores[kept] = scores[edge];
          }
          targets[kept++] = target;
          if (reporting.get(target)) {
            checksum += hash(vertex, target) - hash(target, vertex);
          } else {
            missing[target]++;
          }
        }
      }
      offsets[vertex + 1] = kept;
    }
    return checksum == 0;
  }

  private void countUnmatched(BitSet reporting, int[] missing, AnomalyLog log) {
    for (int vertex = 0; vertex < missing.length; vertex++) {
      for (int edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        int target = targets[edge];
        if (reporting.get(target) && !contains(target, vertex)) {
          missing[target]++;
          log.unmatched(vertex, target);
        }
      }
    }
  }

  private boolean contains(int from, int to) {
    return find(offsets, targets, from, to) >= 0;
  }

  /** The index of an edge, or a negative number. */
  static int find(int[] offsets, int[] targets, int from, int to) {
    return Arrays.binarySearch(targets, offsets[from], offsets[from + 1], to);
  }

  private static long hash(int from, int to) {
    return HashCommon.murmurHash3((long) from << Integer.SIZE | to);
  }
}

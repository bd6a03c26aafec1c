package io.pivotstream.clustering.graph;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Offset arrays: the neighbours of v are {@code targets[offsets[v]]} up to {@code targets[offsets[v
 * + 1]]}, ascending.
 */
final class OffsetArrays {
  final int[] offsets;
  final int[] targets;

  OffsetArrays(int[] offsets, int[] targets) {
    this.offsets = offsets;
    this.targets = targets;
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
    for (int vertex = 0; vertex < size; vertex++) {
      System.arraycopy(targets, offsets[vertex], all, starts[vertex], degree(vertex));
      for (int edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        int target = targets[edge];
        if (!reporting.get(target) || (!matched && !contains(target, vertex))) {
          all[starts[target + 1] - missing[target]--] = vertex;
        }
      }
    }
    for (int vertex = 0; !matched && vertex < size; vertex++) {
      Arrays.sort(all, starts[vertex], starts[vertex + 1]);
    }
    return new OffsetArrays(starts, all);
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
    return new OffsetArrays(starts, targets);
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

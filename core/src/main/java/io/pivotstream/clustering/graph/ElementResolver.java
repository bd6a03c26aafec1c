package io.pivotstream.clustering.graph;

import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.LongArray;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Turns the {@linkplain Scores elements} that a weighted graph's vertices report into neighbours
 * and scores. An element belongs to the fingerprint at or just below it. Where two fingerprints are
 * close enough for that to be in doubt, the other end's report decides, or the edge is left out and
 * reported.
 */
final class ElementResolver {
  /** Takes a score of an edge that the vertex also has with a higher one. */
  interface LowerScores {
    void accept(int vertex, int neighbour, int score, int highest);
  }

  /** As {@link OffsetArrays} has it: the neighbour is no vertex. */
  private static final int STRAY = -1;

  private static final int IN_DOUBT = -2;

  private final VertexTable vertices;
  private final BitSet reporting;
  private final int[] offsets;
  private final LongArray elements;
  private final AnomalyLog log;

  /**
   * @param offsets where each vertex's elements start. They ascend within a vertex.
   */
  ElementResolver(
      VertexTable vertices, BitSet reporting, int[] offsets, LongArray elements, AnomalyLog log) {
    this.vertices = vertices;
    this.reporting = reporting;
    this.offsets = offsets;
    this.elements = elements;
    this.log = log;
  }

  /** The one vertex that the element can stand for, or a negative number. */
  static int owner(VertexTable vertices, long element) {
    int nearest = vertices.atOrBefore(element);
    if (Scores.of(element, vertices.fingerprint(nearest)) == Scores.NONE) {
      return STRAY;
    }
    int next = vertices.before(nearest);
    boolean alone =
        next == nearest || Scores.of(element, vertices.fingerprint(next)) == Scores.NONE;
    return alone ? nearest : IN_DOUBT;
  }

  /** Each vertex's neighbours, once each and with the highest of their scores. */
  OffsetArrays resolve(LowerScores lowerScores, Storage storage) {
    OffsetArrays edges = OffsetArrays.empty(offsets, true, storage);
    IntArray targets = edges.targets;
    ParallelRanges.forEach(
        offsets[offsets.length - 1],
        (from, to) -> {
          for (int edge = from; edge < to; edge++) {
            set(edge, owner(vertices, elements.get(edge)), edges);
          }
        });
    int[] starts = new int[offsets.length];
    int kept = 0;
    for (int vertex = 0; vertex < vertices.size(); vertex++) {
      int end = offsets[vertex + 1];
      boolean ascending = true;
      for (int edge = offsets[vertex]; edge < end; edge++) {
        if (targets.get(edge) == IN_DOUBT) {
          set(edge, settle(vertex, elements.get(edge)), edges);
        }
        ascending &= edge == offsets[vertex] || targets.get(edge - 1L) < targets.get(edge);
      }
      if (!ascending) {
        edges.sort(offsets[vertex], end);
      }
      for (int edge = offsets[vertex]; edge < end; edge++) {
        int target = targets.get(edge);
        if (target >= 0 && kept > starts[vertex] && targets.get(kept - 1L) == target) {
          lowerScores.accept(vertex, target, edges.score(edge), edges.score(kept - 1));
        } else if (target != IN_DOUBT) {
          edges.set(kept++, target, edges.score(edge));
        }
      }
      starts[vertex + 1] = kept;
    }
    return new OffsetArrays(starts, targets, edges.scores);
  }

  private void set(int edge, int target, OffsetArrays edges) {
    edges.set(
        edge, target, target < 0 ? 0 : Scores.of(elements.get(edge), vertices.fingerprint(target)));
  }

  /** The owner of an element that several could have, or {@link #IN_DOUBT}. */
  private int settle(int vertex, long element) {
    IntArrayList possible = new IntArrayList();
    int candidate = vertices.atOrBefore(element);
    for (int tried = 0; tried < vertices.size(); tried++, candidate = vertices.before(candidate)) {
      int score = Scores.of(element, vertices.fingerprint(candidate));
      if (score == Scores.NONE) {
        break;
      }
      long reverse = Scores.element(vertices.fingerprint(vertex), score);
      if (candidate == vertex || (reporting.get(candidate) && !reports(candidate, reverse))) {
        continue;
      }
      if (reporting.get(candidate) && owner(vertices, reverse) == vertex) {
        return candidate;
      }
      possible.add(candidate);
    }
    if (possible.size() > 1) {
      log.inDoubt(vertex, possible.getInt(0), possible.getInt(1));
      return IN_DOUBT;
    }
    return possible.isEmpty() ? STRAY : possible.getInt(0);
  }

  private boolean reports(int vertex, long element) {
    return IntStream.range(offsets[vertex], offsets[vertex + 1])
        .anyMatch(edge -> elements.get(edge) == element);
  }
}

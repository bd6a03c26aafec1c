package io.pivotstream.clustering.resident;

import io.pivotstream.clustering.graph.ParallelRanges;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.LongArray;
import io.pivotstream.clustering.storage.ShortArray;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.Scores;
import org.jspecify.annotations.Nullable;

/**
 * The known edges of a {@link ResidentGraph}: for each vertex, its neighbours in ascending order.
 */
final class ResidentEdges {
  private final LongArray starts;
  private final IntArray lengths;
  private final IntArray targets;
  private final @Nullable ShortArray scores;
  private final Allocator room = new Allocator();

  /** Copies a graph's edges, under its own vertex numbers. */
  ResidentEdges(SparseGraph graph, Storage storage) {
    starts = storage.longs(graph.vertexCount());
    lengths = storage.ints(graph.vertexCount());
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      starts.set(vertex, room.allocate(graph.knownDegree(vertex)));
      lengths.set(vertex, graph.knownDegree(vertex));
    }
    targets = storage.ints(room.end());
    scores = graph.weighted() ? storage.shorts(room.end()) : null;
    ParallelRanges.forEach(graph.vertexCount(), (from, to) -> copy(graph, from, to));
  }

  /** Makes room for the vertices below this number. */
  void ensure(int vertices) {
    starts.ensure(vertices);
    lengths.ensure(vertices);
  }

  int degree(int vertex) {
    return lengths.get(vertex);
  }

  int neighbour(int vertex, int place) {
    return targets.get(starts.get(vertex) + place);
  }

  int score(int vertex, int place) {
    return scores == null ? Scores.MAX : scores.get(starts.get(vertex) + place);
  }

  /** The score of the edge between two vertices, or {@link Scores#NONE}. */
  int scoreBetween(int u, int v) {
    int from = degree(u) <= degree(v) ? u : v;
    int place = targets.search(starts.get(from), degree(from), from == u ? v : u);
    return place < 0 ? Scores.NONE : score(from, place);
  }

  /** Adds or rescores an edge at both of its ends, or with {@link Scores#NONE} removes it. */
  void set(int u, int v, int score) {
    setHalf(u, v, score);
    setHalf(v, u, score);
  }

  private void setHalf(int vertex, int neighbour, int score) {
    int place = targets.search(starts.get(vertex), degree(vertex), neighbour);
    if (score == Scores.NONE) {
      resize(vertex, place, -1);
      return;
    }
    if (place < 0) {
      place = ~place;
      resize(vertex, place, 1);
    }
    targets.set(starts.get(vertex) + place, neighbour);
    if (scores != null) {
      scores.set(starts.get(vertex) + place, (short) score);
    }
  }

  /** Opens a gap at a place of a vertex's list, or closes it. */
  private void resize(int vertex, int place, int growth) {
    int length = degree(vertex);
    long from = starts.get(vertex);
    long to = from;
    if (Allocator.roomFor(length + growth) != Allocator.roomFor(length)) {
      to = room.allocate(length + growth);
      room.free(from, length);
      move(from, to, place);
    }
    int rest = place + (growth < 0 ? 1 : 0);
    move(from + rest, to + rest + growth, length - rest);
    starts.set(vertex, to);
    lengths.set(vertex, length + growth);
  }

  private void move(long from, long to, int count) {
    targets.ensure(room.end());
    targets.copy(from, targets, to, count);
    if (scores != null) {
      scores.ensure(room.end());
      scores.copy(from, scores, to, count);
    }
  }

  private void copy(SparseGraph graph, int from, int to) {
    for (int vertex = from; vertex < to; vertex++) {
      long place = starts.get(vertex);
      for (int edge = graph.firstEdge(vertex), end = graph.endEdge(vertex); edge < end; edge++) {
        if (scores != null) {
          scores.set(place, (short) graph.score(edge));
        }
        targets.set(place++, graph.target(edge));
      }
    }
  }
}

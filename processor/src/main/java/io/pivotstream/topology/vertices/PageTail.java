package io.pivotstream.topology.vertices;

import io.pivotstream.topology.format.HalfEdges;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A page's half-edges, handed out a vertex at a time in order of fingerprint. */
final class PageTail {
  private static final int NONE = -1;
  private static final int USUAL_VERTICES = 1024;

  private final HalfEdges halfEdges;

  // Each vertex's half-edges form a chain from its last, so only the vertices need sorting.
  private final Long2IntOpenHashMap lasts;
  private final int[] earlier;
  private final int[] places;
  private final long[] vertices;
  private int next;

  PageTail(ByteBuffer encoded, HalfEdges.Fingerprints fingerprints) {
    halfEdges = new HalfEdges(encoded);
    earlier = new int[encoded.remaining() / HalfEdges.SMALLEST_BYTES + 1];
    places = new int[earlier.length];
    lasts = new Long2IntOpenHashMap(Math.min(earlier.length, USUAL_VERTICES));
    lasts.defaultReturnValue(NONE);
    for (int index = 0; halfEdges.next(); index++) {
      places[index] = halfEdges.place();
      earlier[index] = lasts.put(halfEdges.vertex(fingerprints), index);
    }
    vertices = lasts.keySet().toLongArray();
    Arrays.sort(vertices);
  }

  boolean hasNext() {
    return next < vertices.length;
  }

  long nextVertex() {
    return vertices[next];
  }

  /** An id under which the next vertex's changes came. */
  byte[] nextId() {
    halfEdges.moveTo(places[lasts.get(nextVertex())]);
    return halfEdges.id();
  }

  /** Adds the next vertex's changes to the lists, and returns its ids with theirs taken in. */
  VertexIds take(VertexIds known, LongArrayList added, LongArrayList removed) {
    VertexIds ids = known;
    for (int index = lasts.get(vertices[next++]); index != NONE; index = earlier[index]) {
      halfEdges.moveTo(places[index]);
      if (!halfEdges.hasId(ids.id())) {
        ids = ids.meet(halfEdges.id());
      }
      (halfEdges.removes() ? removed : added).add(halfEdges.neighbour());
    }
    return ids;
  }
}

package io.pivotstream.clustering.graph;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * Vertices numbered from 0 in ascending signed order of fingerprint, each with its id and the hash
 * of its neighbourhood. Immutable, so that a graph and its labelling can share one.
 */
public final class VertexTable {
  private final long[] fingerprints;
  private final long[] hashes;
  private final byte[][] ids;

  /** Fingerprints are uniform, so their top bits say to within a step or two where they are. */
  private final int[] bucketStarts;

  private final int bucketShift;

  private VertexTable(long[] fingerprints, long[] hashes, byte[][] ids) {
    this.fingerprints = fingerprints;
    this.hashes = hashes;
    this.ids = ids;
    int bits = Math.min(30, Integer.SIZE - Integer.numberOfLeadingZeros(fingerprints.length | 1));
    bucketShift = Long.SIZE - bits;
    bucketStarts = new int[(1 << bits) + 1];
    for (long fingerprint : fingerprints) {
      bucketStarts[bucket(fingerprint) + 1]++;
    }
    for (int bucket = 1; bucket < bucketStarts.length; bucket++) {
      bucketStarts[bucket] += bucketStarts[bucket - 1];
    }
  }

  public static Builder builder() {
    return new Builder();
  }

  public int size() {
    return fingerprints.length;
  }

  public long fingerprint(int vertex) {
    return fingerprints[vertex];
  }

  public long hash(int vertex) {
    return hashes[vertex];
  }

  public String id(int vertex) {
    return new String(ids[vertex], StandardCharsets.UTF_8);
  }

  /** A copy of the id's UTF-8 bytes. */
  public byte[] idBytes(int vertex) {
    return ids[vertex].clone();
  }

  /** The vertex with this fingerprint, or -1. */
  public int indexOf(long fingerprint) {
    int bucket = bucket(fingerprint);
    int low = bucketStarts[bucket];
    int high = bucketStarts[bucket + 1] - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      long found = fingerprints[middle];
      if (found == fingerprint) {
        return middle;
      } else if (found < fingerprint) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return -1;
  }

  /** The last vertex whose fingerprint is at most this value. The order wraps round. */
  int atOrBefore(long value) {
    int bucket = bucket(value);
    int end = bucketStarts[bucket + 1];
    while (end > bucketStarts[bucket] && fingerprints[end - 1] > value) {
      end--;
    }
    return before(end);
  }

  /** The vertex before this one, or the last for the first. */
  int before(int vertex) {
    return (vertex == 0 ? size() : vertex) - 1;
  }

  /**
   * As {@link #indexOf}, for many at once. The first two passes have no branch, so their cache
   * misses overlap, and they settle nearly all.
   */
  void indexAll(long[] wanted, int count, int[] into, int offset) {
    int last = size() - 1;
    for (int i = 0; i < count; i++) {
      into[offset + i] = Math.min(bucketStarts[bucket(wanted[i])], last);
    }
    for (int i = 0; i < count; i++) {
      int guess = into[offset + i];
      int steps =
          below(fingerprints[guess], wanted[i])
              + below(fingerprints[Math.min(guess + 1, last)], wanted[i]);
      into[offset + i] = Math.min(guess + steps, last);
    }
    for (int i = 0; i < count; i++) {
      if (fingerprints[into[offset + i]] != wanted[i]) {
        into[offset + i] = indexOf(wanted[i]);
      }
    }
  }

  /** 1 or 0, for two fingerprints that are close. For others it may be wrong. */
  private static int below(long left, long right) {
    return (int) ((left - right) >>> 63);
  }

  /** A table of the given vertices, which ascend. */
  VertexTable select(int[] vertices) {
    if (vertices.length == size()) {
      return this;
    }
    Builder selected = builder();
    for (int vertex : vertices) {
      selected.add(fingerprints[vertex], ids[vertex], hashes[vertex]);
    }
    return selected.build();
  }

  /** This table with more vertices, given by fingerprint. They have no neighbours. */
  VertexTable with(SortedMap<Long, byte[]> more) {
    Builder all = builder();
    int next = 0;
    for (Map.Entry<Long, byte[]> added : more.entrySet()) {
      for (; next < size() && fingerprints[next] < added.getKey(); next++) {
        all.add(fingerprints[next], ids[next], hashes[next]);
      }
      all.add(added.getKey(), added.getValue(), 0);
    }
    for (; next < size(); next++) {
      all.add(fingerprints[next], ids[next], hashes[next]);
    }
    return all.build();
  }

  private int bucket(long fingerprint) {
    return (int) ((fingerprint ^ Long.MIN_VALUE) >>> bucketShift);
  }

  /** Collects vertices in ascending order of fingerprint. */
  public static final class Builder {
    private final LongArrayList fingerprints = new LongArrayList();
    private final LongArrayList hashes = new LongArrayList();
    private final List<byte[]> ids = new ArrayList<>();

    private Builder() {}

    /** Adds the next vertex. The table keeps {@code id}, so the caller must not change it. */
    public void add(long fingerprint, byte[] id, long hash) {
      if (!ids.isEmpty() && fingerprint <= fingerprints.getLong(ids.size() - 1)) {
        throw new IllegalArgumentException(
            "Vertices must come once each, in ascending order of fingerprint, but \""
                + new String(id, StandardCharsets.UTF_8)
                + "\" does not.");
      }
      fingerprints.add(fingerprint);
      hashes.add(hash);
      ids.add(id);
    }

    public VertexTable build() {
      return new VertexTable(
          fingerprints.toLongArray(), hashes.toLongArray(), ids.toArray(new byte[0][]));
    }
  }
}

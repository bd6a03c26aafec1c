package io.pivotstream.clustering.graph;

import io.pivotstream.clustering.storage.ByteArray;
import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.LongArray;
import io.pivotstream.clustering.storage.Storage;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;

/**
 * Vertices numbered from 0 in ascending signed order of fingerprint, each with its id and the hash
 * of its neighbourhood. Immutable, so that a graph and its labelling can share one.
 */
public final class VertexTable {
  private static final int LOOK_UP_BATCH = 1 << 12;

  private final Builder columns;
  private final int size;
  private final LongArray fingerprints;

  /** Fingerprints are uniform, so their top bits say to within a step or two where they are. */
  private final IntArray bucketStarts;

  private final int bucketShift;

  private VertexTable(Builder columns) {
    this.columns = columns;
    size = columns.size;
    fingerprints = columns.fingerprints;
    int bits = Math.min(30, Integer.SIZE - Integer.numberOfLeadingZeros(size | 1));
    bucketShift = Long.SIZE - bits;
    bucketStarts = columns.storage.ints((1 << bits) + 1);
    int bucket = 0;
    for (int vertex = 0; vertex <= size; vertex++) {
      int last = vertex == size ? 1 << bits : bucket(fingerprints.get(vertex));
      for (; bucket <= last; bucket++) {
        bucketStarts.set(bucket, vertex);
      }
    }
  }

  public static Builder builder(Storage storage) {
    return new Builder(storage);
  }

  public int size() {
    return size;
  }

  public long fingerprint(int vertex) {
    return fingerprints.get(vertex);
  }

  public long hash(int vertex) {
    return columns.hashes.get(vertex);
  }

  /** The part of the {@link #hash} that the vertex's own list or sketch gives. */
  public long sum(int vertex) {
    return columns.sums.get(vertex);
  }

  public String id(int vertex) {
    return new String(idBytes(vertex), StandardCharsets.UTF_8);
  }

  /** A copy of the id's UTF-8 bytes. */
  public byte[] idBytes(int vertex) {
    long start = columns.idStarts.get(vertex);
    byte[] id = new byte[(int) (columns.idStarts.get(vertex + 1L) - start)];
    columns.ids.read(start, id, 0, id.length);
    return id;
  }

  /** The vertex with this fingerprint, or -1. */
  public int indexOf(long fingerprint) {
    int bucket = bucket(fingerprint);
    int low = bucketStarts.get(bucket);
    int high = bucketStarts.get(bucket + 1L) - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      long found = fingerprints.get(middle);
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
    int end = bucketStarts.get(bucket + 1L);
    while (end > bucketStarts.get(bucket) && fingerprints.get(end - 1L) > value) {
      end--;
    }
    return before(end);
  }

  /** The vertex before this one, or the last for the first. */
  int before(int vertex) {
    return (vertex == 0 ? size : vertex) - 1;
  }

  /** As {@link #indexOf}, for the first {@code count} of many, on all cores. */
  void indexAll(LongArray wanted, int count, IntArray into) {
    IntStream.rangeClosed(0, count / LOOK_UP_BATCH)
        .parallel()
        .forEach(
            batch -> {
              int start = batch * LOOK_UP_BATCH;
              long[] some = new long[Math.min(LOOK_UP_BATCH, count - start)];
              wanted.read(start, some, 0, some.length);
              into.write(start, indexAll(some), 0, some.length);
            });
  }

  /** The first two passes have no branch, so their cache misses overlap. They settle nearly all. */
  private int[] indexAll(long[] wanted) {
    int[] found = new int[wanted.length];
    int last = size - 1;
    for (int i = 0; i < found.length; i++) {
      found[i] = Math.min(bucketStarts.get(bucket(wanted[i])), last);
    }
    for (int i = 0; i < found.length; i++) {
      int guess = found[i];
      int steps =
          below(fingerprints.get(guess), wanted[i])
              + below(fingerprints.get(Math.min(guess + 1, last)), wanted[i]);
      found[i] = Math.min(guess + steps, last);
    }
    for (int i = 0; i < found.length; i++) {
      if (fingerprints.get(found[i]) != wanted[i]) {
        found[i] = indexOf(wanted[i]);
      }
    }
    return found;
  }

  /** 1 or 0, for two fingerprints that are close. For others it may be wrong. */
  private static int below(long left, long right) {
    return (int) ((left - right) >>> 63);
  }

  /** A table of the given vertices, which ascend. */
  VertexTable select(int[] vertices) {
    if (vertices.length == size) {
      return this;
    }
    Builder selected = builder(columns.storage);
    for (int vertex : vertices) {
      copy(vertex, selected);
    }
    return selected.build();
  }

  /** This table with more vertices, given by fingerprint. They have no neighbours. */
  VertexTable with(SortedMap<Long, byte[]> more) {
    Builder all = builder(columns.storage);
    int next = 0;
    for (Map.Entry<Long, byte[]> added : more.entrySet()) {
      for (; next < size && fingerprint(next) < added.getKey(); next++) {
        copy(next, all);
      }
      all.add(added.getKey(), added.getValue(), 0, 0);
    }
    for (; next < size; next++) {
      copy(next, all);
    }
    return all.build();
  }

  private void copy(int vertex, Builder into) {
    into.add(fingerprint(vertex), idBytes(vertex), hash(vertex), sum(vertex));
  }

  private int bucket(long fingerprint) {
    return (int) ((fingerprint ^ Long.MIN_VALUE) >>> bucketShift);
  }

  /** Collects vertices in ascending order of fingerprint, for one table. */
  public static final class Builder {
    private final Storage storage;
    private final LongArray fingerprints;
    private final LongArray hashes;
    private final LongArray sums;
    private final LongArray idStarts;
    private final ByteArray ids;
    private int size;

    private Builder(Storage storage) {
      this.storage = storage;
      fingerprints = storage.longs(0);
      hashes = storage.longs(0);
      sums = storage.longs(0);
      idStarts = storage.longs(1);
      ids = storage.bytes(0);
    }

    public void add(long fingerprint, byte[] id, long hash, long sum) {
      if (size > 0 && fingerprint <= fingerprints.get(size - 1L)) {
        throw new IllegalArgumentException(
            "Vertices must come once each, in ascending order of fingerprint, but \""
                + new String(id, StandardCharsets.UTF_8)
                + "\" does not.");
      }
      long start = idStarts.get(size);
      fingerprints.ensure(size + 1L);
      hashes.ensure(size + 1L);
      sums.ensure(size + 1L);
      idStarts.ensure(size + 2L);
      ids.ensure(start + id.length);
      fingerprints.set(size, fingerprint);
      hashes.set(size, hash);
      sums.set(size, sum);
      ids.write(start, id, 0, id.length);
      idStarts.set(++size, start + id.length);
    }

    public VertexTable build() {
      return new VertexTable(this);
    }
  }
}

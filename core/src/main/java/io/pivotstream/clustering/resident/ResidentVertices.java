package io.pivotstream.clustering.resident;

import io.pivotstream.clustering.graph.VertexTable;
import io.pivotstream.clustering.storage.ByteArray;
import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.LargeArray;
import io.pivotstream.clustering.storage.LongArray;
import io.pivotstream.clustering.storage.LongIntTable;
import io.pivotstream.clustering.storage.ShortArray;
import io.pivotstream.clustering.storage.Storage;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The vertices of a {@link ResidentGraph}. Each keeps its number for as long as it is held, and a
 * new one takes the number of one that has gone.
 */
final class ResidentVertices {
  private static final byte HELD = 1;

  /** It came in the first batch, whose numbers ascend with their fingerprints. */
  private static final byte IN_ORDER = 2;

  final LongArray fingerprints;

  /** As {@link Recovery#hash}. */
  final LongArray sums;

  /** What a weighted graph's hash adds to the sum of an interesting vertex. */
  final LongArray scoreHashes;

  /** As {@link Labelling#hash}: what the vertex's label was last searched for with. */
  final LongArray searchedHashes;

  final IntArray degrees;
  final IntArray unknownDegrees;

  /** The changes at the vertex since an update last let it move. */
  final IntArray changesWaiting;

  private final ByteArray flags;
  private final LongArray idStarts;
  private final ShortArray idLengths;
  private final List<LargeArray<?>> columns;
  private final ByteArray ids;
  private final Allocator idRoom = new Allocator();
  private final LongIntTable numbers;
  private final IntArrayList unused = new IntArrayList();
  private final int expected;
  private int end;

  /** Starts with a table's vertices, under their numbers there and with no edges. */
  ResidentVertices(Storage storage, VertexTable first) {
    expected = first.size();
    fingerprints = storage.longs(expected);
    sums = storage.longs(expected);
    scoreHashes = storage.longs(expected);
    searchedHashes = storage.longs(expected);
    degrees = storage.ints(expected);
    unknownDegrees = storage.ints(expected);
    changesWaiting = storage.ints(expected);
    flags = storage.bytes(expected);
    idStarts = storage.longs(expected);
    idLengths = storage.shorts(expected);
    columns =
        List.of(
            fingerprints,
            sums,
            scoreHashes,
            searchedHashes,
            degrees,
            unknownDegrees,
            changesWaiting,
            flags,
            idStarts,
            idLengths);
    ids = storage.bytes(0);
    for (; end < expected; end++) {
      name(end, first.fingerprint(end), first.idBytes(end));
      flags.set(end, (byte) (HELD | IN_ORDER));
    }
    numbers = new LongIntTable(storage, expected);
    numbers.putIndexes(fingerprints, expected);
  }

  /** Above every number in use. */
  int end() {
    return end;
  }

  boolean holds(int vertex) {
    return flags.get(vertex) != 0;
  }

  int find(long fingerprint) {
    return Math.max(ResidentGraph.NONE, numbers.get(fingerprint));
  }

  /** Adds a vertex with no edge. */
  int add(long fingerprint, byte[] id) {
    int vertex = unused.isEmpty() ? end++ : unused.popInt();
    if (end > expected) {
      columns.forEach(column -> column.ensure(end));
    }
    name(vertex, fingerprint, id);
    flags.set(vertex, HELD);
    numbers.put(fingerprint, vertex);
    return vertex;
  }

  /** Forgets a vertex that has no edge, no label and a sum of 0. */
  void remove(int vertex) {
    numbers.remove(fingerprints.get(vertex));
    idRoom.free(idStarts.get(vertex), idLengths.get(vertex));
    flags.set(vertex, (byte) 0);
    scoreHashes.set(vertex, 0);
    searchedHashes.set(vertex, 0);
    degrees.set(vertex, 0);
    unknownDegrees.set(vertex, 0);
    changesWaiting.set(vertex, 0);
    unused.add(vertex);
  }

  byte[] id(int vertex) {
    byte[] id = new byte[idLengths.get(vertex)];
    ids.read(idStarts.get(vertex), id, 0, id.length);
    return id;
  }

  /** The vertices that pass the test, in ascending order of fingerprint. */
  int[] inOrder(IntPredicate wanted) {
    IntArrayList ordered = new IntArrayList(end);
    IntArrayList others = new IntArrayList();
    for (int vertex = 0; vertex < end; vertex++) {
      if (holds(vertex) && wanted.test(vertex)) {
        ((flags.get(vertex) & IN_ORDER) == 0 ? others : ordered).add(vertex);
      }
    }
    int[] later = sorted(others.toIntArray());
    int[] all = new int[ordered.size() + later.length];
    for (int first = 0, second = 0; first + second < all.length; ) {
      boolean fromFirst =
          second == later.length
              || (first < ordered.size()
                  && fingerprints.get(ordered.getInt(first)) < fingerprints.get(later[second]));
      int place = first + second;
      all[place] = fromFirst ? ordered.getInt(first++) : later[second++];
    }
    return all;
  }

  /** These vertices in ascending order of fingerprint. */
  int[] sorted(int[] vertices) {
    long[] keys = Arrays.stream(vertices).mapToLong(fingerprints::get).toArray();
    int[] places = IntStream.range(0, vertices.length).toArray();
    LongArrays.radixSortIndirect(places, keys, false);
    return Arrays.stream(places).map(place -> vertices[place]).toArray();
  }

  private void name(int vertex, long fingerprint, byte[] id) {
    long start = idRoom.allocate(id.length);
    ids.ensure(idRoom.end());
    ids.write(start, id, 0, id.length);
    idStarts.set(vertex, start);
    idLengths.set(vertex, (short) id.length);
    fingerprints.set(vertex, fingerprint);
  }
}

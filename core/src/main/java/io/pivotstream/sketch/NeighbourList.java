package io.pivotstream.sketch;

import io.pivotstream.sketch.Recovery.Miscount;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Every neighbour whose count is not zero, in ascending signed order.
 *
 * <pre>
 * header  fingerprints   only in a counted list: miscounts  miscounts × (gap,   count)
 * varint  8 bytes each                           varint                  varint  signed varint
 * </pre>
 *
 * A count is 1 unless it is listed. A gap is the number of fingerprints since the last miscount.
 */
final class NeighbourList implements NeighbourhoodForm {
  static final NeighbourList EMPTY = new NeighbourList(new long[0], null, 0);

  /** A batch this many times shorter than the list is merged by search and bulk copy. */
  private static final int SPARSE_BATCH = 16;

  private final long[] fingerprints;

  /** Null when every count is 1, as it nearly always is. */
  private final long @Nullable [] counts;

  private final long degree;

  private NeighbourList(long[] fingerprints, long @Nullable [] counts, long degree) {
    this.fingerprints = fingerprints;
    this.counts = counts;
    this.degree = degree;
  }

  static boolean isFingerprint(long value) {
    return Field.contains(value) && value != 0;
  }

  int size() {
    return fingerprints.length;
  }

  long fingerprint(int index) {
    return fingerprints[index];
  }

  long count(int index) {
    return counts == null ? 1 : counts[index];
  }

  @Override
  public long degree() {
    return degree;
  }

  @Override
  public long hash() {
    if (counts == null) {
      return Field.sum(fingerprints);
    }
    long hash = 0;
    for (int i = 0; i < counts.length; i++) {
      hash = Field.add(hash, Field.multiply(fingerprints[i], Field.of(counts[i])));
    }
    return hash;
  }

  /** A new array of the fingerprints with a positive count. */
  long[] neighbours() {
    if (counts == null) {
      return fingerprints.clone();
    }
    long[] neighbours = new long[counts.length];
    int size = 0;
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] > 0) {
        neighbours[size++] = fingerprints[i];
      }
    }
    return cut(neighbours, size);
  }

  List<Miscount> miscounts() {
    if (counts == null) {
      return List.of();
    }
    List<Miscount> miscounts = new ArrayList<>();
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != 1) {
        miscounts.add(new Miscount(fingerprints[i], counts[i]));
      }
    }
    return List.copyOf(miscounts);
  }

  @Override
  public NeighbourList apply(long[] added, int addedCount, long[] removed, int removedCount) {
    Arrays.sort(added, 0, addedCount);
    Arrays.sort(removed, 0, removedCount);
    if (counts == null) {
      long[] merged = addedCount == 0 ? fingerprints : insert(fingerprints, added, addedCount);
      if (removedCount > 0) {
        merged = delete(merged, removed, removedCount);
      }
      if (merged != null && ascending(merged)) {
        return new NeighbourList(merged, null, merged.length);
      }
    }
    return applyCounting(added, addedCount, removed, removedCount);
  }

  /** Merges two sorted arrays, keeping repeats. */
  private static long[] insert(long[] old, long[] added, int addedCount) {
    long[] merged = new long[old.length + addedCount];
    int from = 0;
    int next = 0;
    if (addedCount < old.length / SPARSE_BATCH) {
      for (; next < addedCount; next++) {
        int found = Arrays.binarySearch(old, from, old.length, added[next]);
        int to = found < 0 ? ~found : found;
        System.arraycopy(old, from, merged, from + next, to - from);
        merged[to + next] = added[next];
        from = to;
      }
    } else {
      while (from < old.length && next < addedCount) {
        // Fingerprints interleave at random, so this is written to compile without a branch.
        long kept = old[from];
        long fresh = added[next];
        int keptFirst = kept < fresh ? 1 : 0;
        merged[from + next] = Math.min(kept, fresh);
        from += keptFirst;
        next += 1 - keptFirst;
      }
    }
    System.arraycopy(old, from, merged, from + next, old.length - from);
    System.arraycopy(added, next, merged, old.length + next, addedCount - next);
    return merged;
  }

  /** Takes one copy of each removed value out of a sorted array; null if one is not there. */
  private static long @Nullable [] delete(long[] old, long[] removed, int removedCount) {
    if (removedCount > old.length) {
      return null;
    }
    long[] rest = new long[old.length - removedCount];
    int from = 0;
    for (int next = 0; next < removedCount; next++) {
      int found = Arrays.binarySearch(old, from, rest.length + next + 1, removed[next]);
      if (found < 0) {
        return null;
      }
      System.arraycopy(old, from, rest, from - next, found - from);
      from = found + 1;
    }
    System.arraycopy(old, from, rest, from - removedCount, old.length - from);
    return rest;
  }

  private static boolean ascending(long[] values) {
    for (int i = 1; i < values.length; i++) {
      if (values[i - 1] >= values[i]) {
        return false;
      }
    }
    return true;
  }

  /** The general merge, for sorted batches that repeat an edge or remove an absent one. */
  private NeighbourList applyCounting(
      long[] added, int addedCount, long[] removed, int removedCount) {
    long[] merged = new long[size() + addedCount + removedCount];
    long[] mergedCounts = new long[merged.length];
    int size = 0;
    long positive = 0;
    boolean plain = true;
    int nextOld = 0;
    int nextAdded = 0;
    int nextRemoved = 0;
    while (nextOld < size() || nextAdded < addedCount || nextRemoved < removedCount) {
      long least = nextOld < size() ? fingerprints[nextOld] : Long.MAX_VALUE;
      least = nextAdded < addedCount ? Math.min(least, added[nextAdded]) : least;
      least = nextRemoved < removedCount ? Math.min(least, removed[nextRemoved]) : least;
      long count = nextOld < size() && fingerprints[nextOld] == least ? count(nextOld++) : 0;
      for (; nextAdded < addedCount && added[nextAdded] == least; nextAdded++) {
        count++;
      }
      for (; nextRemoved < removedCount && removed[nextRemoved] == least; nextRemoved++) {
        count--;
      }
      if (count != 0) {
        merged[size] = least;
        mergedCounts[size++] = count;
        positive += Math.max(count, 0);
        plain &= count == 1;
      }
    }
    return new NeighbourList(cut(merged, size), plain ? null : cut(mergedCounts, size), positive);
  }

  private static long[] cut(long[] values, int length) {
    return values.length == length ? values : Arrays.copyOf(values, length);
  }

  @Override
  public int byteSize() {
    int bytes = Varints.size(header()) + size() * Long.BYTES;
    if (counts == null) {
      return bytes;
    }
    int next = 0;
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != 1) {
        bytes += Varints.size(i - next) + Varints.sizeSigned(counts[i]);
        next = i + 1;
      }
    }
    return bytes + Varints.size(miscountTotal(counts));
  }

  @Override
  public void write(ByteBuffer out) {
    Varints.put(out, header());
    Words.put(out, fingerprints, 0);
    if (counts == null) {
      return;
    }
    Varints.put(out, miscountTotal(counts));
    int next = 0;
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != 1) {
        Varints.put(out, i - next);
        Varints.putSigned(out, counts[i]);
        next = i + 1;
      }
    }
  }

  private long header() {
    return NeighbourhoodForm.header(size(), counts == null ? PLAIN_LIST : COUNTED_LIST);
  }

  private static int miscountTotal(long[] counts) {
    int total = 0;
    for (long count : counts) {
      total += count == 1 ? 0 : 1;
    }
    return total;
  }

  /** Reads what follows the header. */
  static NeighbourList read(ByteBuffer in, int size, boolean counted) {
    long[] fingerprints = new long[size];
    Words.get(in, fingerprints, 0);
    for (int i = 0; i < size; i++) {
      if (!isFingerprint(fingerprints[i]) || (i > 0 && fingerprints[i - 1] >= fingerprints[i])) {
        throw NeighbourhoodForm.corrupt("its list is not of ascending fingerprints");
      }
    }
    return counted ? readCounts(in, fingerprints) : new NeighbourList(fingerprints, null, size);
  }

  private static NeighbourList readCounts(ByteBuffer in, long[] fingerprints) {
    long[] counts = new long[fingerprints.length];
    Arrays.fill(counts, 1);
    long degree = counts.length;
    long room = MAX_DEGREE;
    int next = 0;
    for (int left = readMiscountTotal(in, counts.length); left > 0; left--) {
      long gap = Varints.get(in);
      long count = Varints.getSigned(in);
      if (gap < 0 || gap >= counts.length - next) {
        throw NeighbourhoodForm.corrupt("a count lies past the end of its list");
      }
      if (count == 0 || count == 1 || count > room || count < -room) {
        throw NeighbourhoodForm.corrupt("it lists a count of " + count);
      }
      next += (int) gap;
      counts[next++] = count;
      degree += Math.max(count, 0) - 1;
      room -= Math.abs(count);
    }
    return new NeighbourList(fingerprints, counts, degree);
  }

  private static int readMiscountTotal(ByteBuffer in, int size) {
    long total = Varints.get(in);
    if (total < 1 || total > size) {
      throw NeighbourhoodForm.corrupt("it lists " + total + " counts for " + size + " neighbours");
    }
    return (int) total;
  }

  /** Passes over what follows the header. */
  static void skip(ByteBuffer in, int size, boolean counted) {
    Words.skip(in, size);
    if (counted) {
      for (int left = 2 * readMiscountTotal(in, size); left > 0; left--) {
        Varints.get(in);
      }
    }
  }
}

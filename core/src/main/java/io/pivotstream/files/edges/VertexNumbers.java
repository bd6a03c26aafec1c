package io.pivotstream.files.edges;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.pivotstream.files.table.Cells;
import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.objects.Object2IntOpenCustomHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Numbers the distinct ids of a file from 0, in the order in which they first appear. */
public final class VertexNumbers {
  /** A generous figure for what one short id takes up. */
  static final int BYTES_EACH = 64;

  /** Most big files number their vertices, and an array finds those without hashing. */
  private static final int SMALL_NUMBERS = 1 << 23;

  private static final Hasher64 HASHER = Hashing.komihash5_0();

  private final List<byte[]> ids = new ArrayList<>();
  private final TextIndex byText = new TextIndex();

  /** Holds each vertex plus one, so that 0 is absence. */
  private int[] byNumber = new int[0];

  VertexNumbers() {
    byText.defaultReturnValue(-1);
  }

  public int size() {
    return ids.size();
  }

  public byte[] bytes(int vertex) {
    return ids.get(vertex);
  }

  public String id(int vertex) {
    return new String(ids.get(vertex), UTF_8);
  }

  /** The id's vertex, or -1. */
  public int find(String id) {
    int number = smallNumber(id);
    if (number < 0) {
      return byText.getInt(id.getBytes(UTF_8));
    }
    return findSmall(number);
  }

  /**
   * The vertex whose id is this number, or -1 if there is none or the number is not a small one.
   */
  int findSmall(long number) {
    return number >= 0 && number < byNumber.length ? byNumber[(int) number] - 1 : -1;
  }

  /** Brings into the processor's cache what {@link #find} will need for these ids. */
  void prefetch(List<String> coming) {
    byText.prefetch(coming);
  }

  /** Numbers an id that {@link #find} does not know. */
  int add(String id) {
    byte[] bytes = id.getBytes(UTF_8);
    int number = smallNumber(id);
    if (number < 0) {
      byText.put(bytes, ids.size());
    } else {
      if (number >= byNumber.length) {
        byNumber = Arrays.copyOf(byNumber, Math.min(SMALL_NUMBERS, 2 * number + 2));
      }
      byNumber[number] = ids.size() + 1;
    }
    ids.add(bytes);
    return ids.size() - 1;
  }

  /** Gives every vertex a new id, which must be distinct and no number. */
  void rename(IntFunction<String> newId) {
    byText.clear();
    byNumber = new int[0];
    for (int vertex = 0; vertex < ids.size(); vertex++) {
      ids.set(vertex, newId.apply(vertex).getBytes(UTF_8));
      byText.put(ids.get(vertex), vertex);
    }
  }

  private static int smallNumber(String id) {
    long number = id.length() > 1 && id.charAt(0) == '0' ? -1 : Cells.natural(id);
    return number < SMALL_NUMBERS ? (int) number : -1;
  }

  /**
   * A lookup in a large map waits twice for memory, for the slot and then for its key. Loops that
   * do nothing else let the waits for many ids overlap.
   */
  private static final class TextIndex extends Object2IntOpenCustomHashMap<byte[]> {
    /** Keeps the compiler from dropping the reads. */
    @SuppressWarnings("unused")
    private int touched;

    TextIndex() {
      super(new ByContent());
    }

    void prefetch(List<String> coming) {
      int[] slots = new int[coming.size()];
      for (int i = 0; i < slots.length; i++) {
        slots[i] = HashCommon.mix(strategy.hashCode(coming.get(i).getBytes(UTF_8))) & mask;
      }
      Object[] keys = key;
      int sum = 0;
      for (int slot : slots) {
        sum += value[slot] + (keys[slot] == null ? 0 : 1);
      }
      for (int slot : slots) {
        // A collision most often leaves an id in the next slot.
        sum += length(keys[slot]) + length(keys[(slot + 1) & mask]);
      }
      touched = sum;
    }

    private static int length(@Nullable Object id) {
      return id instanceof byte[] bytes ? bytes.length : 0;
    }
  }

  private static final class ByContent implements Hash.Strategy<byte[]> {
    @Override
    public int hashCode(byte @Nullable [] id) {
      return id == null ? 0 : (int) HASHER.hashBytesToLong(id);
    }

    @Override
    public boolean equals(byte @Nullable [] id, byte @Nullable [] other) {
      return Arrays.equals(id, other);
    }
  }
}

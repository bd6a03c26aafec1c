package io.pivotstream.clustering.storage;

import it.unimi.dsi.fastutil.HashCommon;

/** A hash table from longs to ints in a {@link Storage}, by linear probing. Not thread-safe. */
public final class LongIntTable {
  /** What {@link #get} gives for a key that is not there. It cannot be stored. */
  public static final int ABSENT = Integer.MIN_VALUE;

  private static final int BATCH = 64;

  private final Storage storage;

  /** For each slot, the key and then the value less {@link #ABSENT}, which is 0 in an empty one. */
  private LongArray slots;

  private long mask;
  private int size;

  public LongIntTable(Storage storage, int expected) {
    this.storage = storage;
    mask = Long.highestOneBit(3L * expected + 16) - 1;
    slots = storage.longs(2 * (mask + 1));
  }

  /** Takes a key and its value. */
  @FunctionalInterface
  public interface EntrySink {
    void accept(long key, int value);
  }

  public int size() {
    return size;
  }

  public int get(long key) {
    return decode(slots.get(2 * find(key) + 1));
  }

  public void put(long key, int value) {
    long slot = find(key);
    size += slots.get(2 * slot + 1) == 0 ? 1 : 0;
    slots.set(2 * slot, key);
    slots.set(2 * slot + 1, (long) value - ABSENT);
    if (4L * size > 3 * mask) {
      enlarge();
    }
  }

  /** Puts each of the first keys, with its index for a value. */
  public void putIndexes(LongArray keys, int count) {
    long[] seen = new long[BATCH];
    for (int from = 0; from < count; from += BATCH) {
      int batch = Math.min(BATCH, count - from);
      for (int i = 0; i < batch; i++) {
        // Only brings the slots into the cache, with look-ups that overlap.
        seen[i] = slots.get(2 * home(keys.get(from + i)));
      }
      for (int i = 0; i < batch; i++) {
        put(keys.get(from + i), from + i);
      }
    }
  }

  /** Moves later keys back into the gap, so that removals leave nothing to step over. */
  public void remove(long key) {
    long gap = find(key);
    if (slots.get(2 * gap + 1) == 0) {
      return;
    }
    size--;
    for (long slot = (gap + 1) & mask; slots.get(2 * slot + 1) != 0; slot = (slot + 1) & mask) {
      if (((slot - home(slots.get(2 * slot))) & mask) >= ((slot - gap) & mask)) {
        slots.set(2 * gap, slots.get(2 * slot));
        slots.set(2 * gap + 1, slots.get(2 * slot + 1));
        gap = slot;
      }
    }
    slots.set(2 * gap + 1, 0);
  }

  public void forEach(EntrySink sink) {
    forEach(slots, mask, sink);
  }

  private static void forEach(LongArray entries, long lastSlot, EntrySink sink) {
    for (long slot = 0; slot <= lastSlot; slot++) {
      if (entries.get(2 * slot + 1) != 0) {
        sink.accept(entries.get(2 * slot), decode(entries.get(2 * slot + 1)));
      }
    }
  }

  private static int decode(long stored) {
    return (int) (stored + ABSENT);
  }

  /** The key's slot, or the empty one that it would take. */
  private long find(long key) {
    long slot = home(key);
    while (slots.get(2 * slot + 1) != 0 && slots.get(2 * slot) != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private long home(long key) {
    return HashCommon.mix(key) & mask;
  }

  private void enlarge() {
    LongArray old = slots;
    long oldMask = mask;
    slots = storage.longs(4 * (oldMask + 1));
    mask = 2 * oldMask + 1;
    size = 0;
    forEach(old, oldMask, this::put);
    old.free();
  }
}

package io.pivotstream.clustering.resident;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * Places lists of changing length in one long array. A list's room follows from its length, in
 * steps of at most a quarter, and freed room is used again by the next list that needs as much.
 */
final class Allocator {
  private static final int SMALLEST_STEP = 4;

  private final Int2ObjectMap<LongArrayList> freeByRoom = new Int2ObjectOpenHashMap<>();
  private long end;

  static int roomFor(int length) {
    int step = Math.max(SMALLEST_STEP, Integer.highestOneBit(length) / 4);
    return (length + step - 1) & -step;
  }

  /** How long the array must be. */
  long end() {
    return end;
  }

  long allocate(int length) {
    LongArrayList free = freeByRoom.get(roomFor(length));
    if (free != null && !free.isEmpty()) {
      return free.popLong();
    }
    end += roomFor(length);
    return end - roomFor(length);
  }

  void free(long start, int length) {
    if (length > 0) {
      freeByRoom.computeIfAbsent(roomFor(length), room -> new LongArrayList()).add(start);
    }
  }
}

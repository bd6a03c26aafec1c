package io.pivotstream.clustering.refine;

/**
 * Sums of a few amounts by key, listed in the order in which the keys first came. Unlike {@link
 * SparseSums}, it stays in the cache however large the keys are.
 */
final class HashedSums {
  private static final int SLOTS_PER_KEY = 8;

  /** One more than the index of a key, or 0. */
  private int[] slots = {};

  private int[] places = {};
  private int[] keys = {};
  private int[] sums = {};
  private int[] lookedUp = {};
  private int shift;
  private int count;

  /** Empties it, and makes room for this many keys. */
  void clear(int room) {
    for (int i = 0; i < count; i++) {
      slots[places[i]] = 0;
    }
    count = 0;
    shift = Integer.numberOfLeadingZeros(SLOTS_PER_KEY * Math.min(room, 1 << 26) + 255);
    if (room > keys.length) {
      slots = new int[1 << (Integer.SIZE - shift)];
      places = new int[room];
      keys = new int[room];
      sums = new int[room];
      lookedUp = new int[room];
    }
  }

  void add(int key, int amount) {
    int slot = (key * 0x9E37_79B9) >>> shift;
    while (slots[slot] != 0 && keys[slots[slot] - 1] != key) {
      slot = (slot + 1) & (-1 >>> shift);
    }
    if (slots[slot] == 0) {
      places[count] = slot;
      keys[count] = key;
      sums[count++] = amount;
      slots[slot] = count;
    } else {
      sums[slots[slot] - 1] += amount;
    }
  }

  int count() {
    return count;
  }

  int key(int index) {
    return keys[index];
  }

  int sum(int index) {
    return sums[index];
  }

  /** The table's value for each key, in their order. Valid until the next call. */
  int[] lookUp(int[] table) {
    for (int i = 0; i < count; i++) {
      lookedUp[i] = table[keys[i]];
    }
    return lookedUp;
  }
}

package io.pivotstream.clustering.refine;

/** Sums of amounts by small key, which can be listed and cleared at the cost of their use. */
final class SparseSums {
  static final int BYTES_PER_KEY = 2 * Integer.BYTES;

  /** No sum may be further from 0 than this. */
  static final int LIMIT = Integer.MAX_VALUE / 2;

  /** Twice each sum, plus 1 for a key in use, since its sum may be 0. */
  private final int[] sum;

  private final int[] keys;
  private int count;

  SparseSums(int keyLimit) {
    sum = new int[keyLimit];
    keys = new int[keyLimit + 1];
  }

  void add(int key, int amount) {
    int before = sum[key];
    // Keeps the entry only if the key is new. A branch here would often be mispredicted.
    keys[count] = key;
    count += ~before & 1;
    sum[key] = (before | 1) + 2 * amount;
  }

  int sum(int key) {
    return sum[key] >> 1;
  }

  /** The number of keys in use. */
  int count() {
    return count;
  }

  /** The keys in use, in the order in which they were first added. */
  int key(int index) {
    return keys[index];
  }

  void clear() {
    for (int i = 0; i < count; i++) {
      sum[keys[i]] = 0;
    }
    count = 0;
  }
}

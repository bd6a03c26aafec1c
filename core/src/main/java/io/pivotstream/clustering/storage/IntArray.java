package io.pivotstream.clustering.storage;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link LargeArray} of ints. */
public final class IntArray extends LargeArray<int[]> {
  private static final int ELEMENT_BITS = 2;
  private static final int BITS = BlockPool.BLOCK_BITS - ELEMENT_BITS;
  private static final int MASK = (1 << BITS) - 1;

  private int @Nullable [] heap = {};
  private IntBuffer[] views = {};

  IntArray(Storage storage) {
    super(storage, ELEMENT_BITS);
  }

  public int get(long index) {
    int[] array = heap;
    return array != null
        ? array[(int) index]
        : views[(int) (index >>> BITS)].get((int) index & MASK);
  }

  public void set(long index, int value) {
    int[] array = heap;
    if (array != null) {
      array[(int) index] = value;
    } else {
      views[(int) (index >>> BITS)].put((int) index & MASK, value);
    }
  }

  /** As {@link java.util.Arrays#binarySearch}, with the result counted from {@code from}. */
  public int search(long from, int count, int key) {
    int low = 0;
    int high = count - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int found = get(from + middle);
      if (found == key) {
        return middle;
      } else if (found < key) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return ~low;
  }

  /** Returns the sum. */
  public int add(long index, int amount) {
    int sum = get(index) + amount;
    set(index, sum);
    return sum;
  }

  @Override
  int @Nullable [] heap() {
    return heap;
  }

  @Override
  int[] newArray(int length) {
    return new int[length];
  }

  @Override
  void use(int @Nullable [] array, List<ByteBuffer> blocks) {
    views = blocks.stream().map(ByteBuffer::asIntBuffer).toArray(IntBuffer[]::new);
    heap = array;
  }

  @Override
  void readBlock(int block, int position, int[] into, int offset, int count) {
    views[block].get(position, into, offset, count);
  }

  @Override
  void writeBlock(int block, int position, int[] from, int offset, int count) {
    views[block].put(position, from, offset, count);
  }
}

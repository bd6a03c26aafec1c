package io.pivotstream.clustering.storage;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link LargeArray} of longs. */
public final class LongArray extends LargeArray<long[]> {
  private static final int ELEMENT_BITS = 3;
  private static final int BITS = BlockPool.BLOCK_BITS - ELEMENT_BITS;
  private static final int MASK = (1 << BITS) - 1;

  private long @Nullable [] heap = {};
  private LongBuffer[] views = {};

  LongArray(Storage storage) {
    super(storage, ELEMENT_BITS);
  }

  public long get(long index) {
    long[] array = heap;
    return array != null
        ? array[(int) index]
        : views[(int) (index >>> BITS)].get((int) index & MASK);
  }

  public void set(long index, long value) {
    long[] array = heap;
    if (array != null) {
      array[(int) index] = value;
    } else {
      views[(int) (index >>> BITS)].put((int) index & MASK, value);
    }
  }

  @Override
  long @Nullable [] heap() {
    return heap;
  }

  @Override
  long[] newArray(int length) {
    return new long[length];
  }

  @Override
  void use(long @Nullable [] array, List<ByteBuffer> blocks) {
    views = blocks.stream().map(ByteBuffer::asLongBuffer).toArray(LongBuffer[]::new);
    heap = array;
  }

  @Override
  void readBlock(int block, int position, long[] into, int offset, int count) {
    views[block].get(position, into, offset, count);
  }

  @Override
  void writeBlock(int block, int position, long[] from, int offset, int count) {
    views[block].put(position, from, offset, count);
  }
}

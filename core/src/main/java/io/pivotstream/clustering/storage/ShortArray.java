package io.pivotstream.clustering.storage;

import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link LargeArray} of shorts. */
public final class ShortArray extends LargeArray<short[]> {
  private static final int ELEMENT_BITS = 1;
  private static final int BITS = BlockPool.BLOCK_BITS - ELEMENT_BITS;
  private static final int MASK = (1 << BITS) - 1;

  private short @Nullable [] heap = {};
  private ShortBuffer[] views = {};

  ShortArray(Storage storage) {
    super(storage, ELEMENT_BITS);
  }

  public short get(long index) {
    short[] array = heap;
    return array != null
        ? array[(int) index]
        : views[(int) (index >>> BITS)].get((int) index & MASK);
  }

  public void set(long index, short value) {
    short[] array = heap;
    if (array != null) {
      array[(int) index] = value;
    } else {
      views[(int) (index >>> BITS)].put((int) index & MASK, value);
    }
  }

  @Override
  short @Nullable [] heap() {
    return heap;
  }

  @Override
  short[] newArray(int length) {
    return new short[length];
  }

  @Override
  void use(short @Nullable [] array, List<ByteBuffer> blocks) {
    views = blocks.stream().map(ByteBuffer::asShortBuffer).toArray(ShortBuffer[]::new);
    heap = array;
  }

  @Override
  void readBlock(int block, int position, short[] into, int offset, int count) {
    views[block].get(position, into, offset, count);
  }

  @Override
  void writeBlock(int block, int position, short[] from, int offset, int count) {
    views[block].put(position, from, offset, count);
  }
}

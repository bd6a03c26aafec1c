package io.pivotstream.clustering.storage;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link LargeArray} of bytes. */
public final class ByteArray extends LargeArray<byte[]> {
  private static final int ELEMENT_BITS = 0;
  private static final int BITS = BlockPool.BLOCK_BITS - ELEMENT_BITS;
  private static final int MASK = (1 << BITS) - 1;

  private byte @Nullable [] heap = {};
  private ByteBuffer[] views = {};

  ByteArray(Storage storage) {
    super(storage, ELEMENT_BITS);
  }

  public byte get(long index) {
    byte[] array = heap;
    return array != null
        ? array[(int) index]
        : views[(int) (index >>> BITS)].get((int) index & MASK);
  }

  public void set(long index, byte value) {
    byte[] array = heap;
    if (array != null) {
      array[(int) index] = value;
    } else {
      views[(int) (index >>> BITS)].put((int) index & MASK, value);
    }
  }

  @Override
  byte @Nullable [] heap() {
    return heap;
  }

  @Override
  byte[] newArray(int length) {
    return new byte[length];
  }

  @Override
  void use(byte @Nullable [] array, List<ByteBuffer> blocks) {
    views = blocks.toArray(new ByteBuffer[0]);
    heap = array;
  }

  @Override
  void readBlock(int block, int position, byte[] into, int offset, int count) {
    views[block].get(position, into, offset, count);
  }

  @Override
  void writeBlock(int block, int position, byte[] from, int offset, int count) {
    views[block].put(position, from, offset, count);
  }
}

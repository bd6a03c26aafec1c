package io.pivotstream.clustering.storage;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An array of numbers that starts as zeros and can grow. It is one Java array while its {@link
 * Storage} has heap for that, and a list of mapped blocks after. Threads may share it as they would
 * an array, as long as it does not grow.
 *
 * @param <A> the Java array of its elements
 */
public abstract sealed class LargeArray<A> permits ByteArray, ShortArray, IntArray, LongArray {
  private static final int LONGEST_ON_HEAP = Integer.MAX_VALUE - 8;
  private static final int COPY_STEP = 1 << 12;

  private final Storage storage;
  private final int elementBits;
  private final List<ByteBuffer> blocks = new ArrayList<>();
  private @Nullable BlockPool pool;
  private long countedHeapBytes;
  private long capacity;

  LargeArray(Storage storage, int elementBits) {
    this.storage = storage;
    this.elementBits = elementBits;
  }

  /** Null once it is in blocks. */
  abstract @Nullable A heap();

  abstract A newArray(int length);

  /** From now on its elements are in this array, or else in these blocks. */
  abstract void use(@Nullable A heap, List<ByteBuffer> blocks);

  abstract void readBlock(int block, int position, A into, int offset, int count);

  abstract void writeBlock(int block, int position, A from, int offset, int count);

  /**
   * Makes room for at least this many elements.
   *
   * @throws DiskFullException if there is none
   */
  public final void ensure(long length) {
    if (length > capacity) {
      grow(length);
    }
  }

  /**
   * Makes room on the heap for this many elements, which spares the copies of growing in steps. It
   * does nothing if they do not fit there, so a guess that is too high takes no disk.
   */
  public final void reserve(long length) {
    if (length > capacity && heap() != null) {
      growOnHeap(length);
    }
  }

  public final void read(long from, A into, int offset, int count) {
    transfer(from, into, offset, count, false);
  }

  public final void write(long to, A from, int offset, int count) {
    transfer(to, from, offset, count, true);
  }

  /** Copies a range to another array, or to any place in this one. */
  public final void copy(long from, LargeArray<A> target, long to, long count) {
    A heap = heap();
    A targetHeap = target.heap();
    if (heap != null) {
      target.write(to, heap, (int) from, (int) count);
    } else if (targetHeap != null) {
      read(from, targetHeap, (int) to, (int) count);
    } else {
      A buffer = newArray((int) Math.min(count, COPY_STEP));
      for (long done = 0; done < count; done += COPY_STEP) {
        int step = (int) Math.min(COPY_STEP, count - done);
        long at = to > from ? count - done - step : done;
        read(from + at, buffer, 0, step);
        target.write(to + at, buffer, 0, step);
      }
    }
  }

  /** Gives its room back before its storage is closed, and leaves it empty. */
  public final void free() {
    use(newArray(0), List.of());
    if (pool != null) {
      pool.giveBack(blocks, countedHeapBytes);
    }
    blocks.clear();
    countedHeapBytes = 0;
    capacity = 0;
  }

  private void grow(long length) {
    A old = heap();
    long roomy = Math.max(length, Math.min(LONGEST_ON_HEAP, capacity + capacity / 2));
    if (old != null && growOnHeap(roomy)) {
      return;
    }
    BlockPool from = requireNonNull(pool);
    while (elementsInBlocks() < length) {
      blocks.add(from.take());
    }
    use(null, blocks);
    if (old != null) {
      write(0, old, 0, (int) capacity);
      from.giveBack(List.of(), countedHeapBytes);
      countedHeapBytes = 0;
    }
    capacity = elementsInBlocks();
  }

  private boolean growOnHeap(long length) {
    pool = storage.poolFor(length << elementBits);
    if (pool != null) {
      long moreBytes = (length << elementBits) - countedHeapBytes;
      if (length > LONGEST_ON_HEAP || !pool.takeHeap(moreBytes)) {
        return false;
      }
      countedHeapBytes += moreBytes;
    }
    A larger = newArray(Math.toIntExact(length));
    read(0, larger, 0, (int) capacity);
    use(larger, blocks);
    capacity = length;
    return true;
  }

  private long elementsInBlocks() {
    return (long) blocks.size() << (BlockPool.BLOCK_BITS - elementBits);
  }

  private void transfer(long index, A array, int offset, int count, boolean writing) {
    A heap = heap();
    if (heap != null && writing) {
      System.arraycopy(array, offset, heap, (int) index, count);
    } else if (heap != null) {
      System.arraycopy(heap, (int) index, array, offset, count);
    }
    int bits = BlockPool.BLOCK_BITS - elementBits;
    for (int done = 0; heap == null && done < count; ) {
      int block = (int) ((index + done) >>> bits);
      int position = (int) (index + done) & ((1 << bits) - 1);
      int step = Math.min(count - done, (1 << bits) - position);
      if (writing) {
        writeBlock(block, position, array, offset + done, step);
      } else {
        readBlock(block, position, array, offset + done, step);
      }
      done += step;
    }
  }
}

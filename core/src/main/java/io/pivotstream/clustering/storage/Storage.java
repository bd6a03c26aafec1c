package io.pivotstream.clustering.storage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes arrays, on the heap or in memory-mapped files, and frees them together. Where an array lies
 * changes nothing but speed. Thread-safe.
 *
 * <p>Freed blocks are used again. So if work fails while other threads may still write to its
 * arrays, later work needs a storage from {@link #in}, not a child of the old one.
 */
public final class Storage implements AutoCloseable {
  /** Keeps everything on the heap, and leaves freeing to the garbage collector. */
  public static final Storage HEAP = new Storage(null, Long.MAX_VALUE);

  private static final long SMALL_BYTES = 64 << 10;
  private static final long SMALL_TEMPORARY_BYTES = 8 << 20;

  private final @Nullable BlockPool pool;

  /** An array of up to this many bytes is on the heap, whatever is left of the allowance. */
  private final long smallBytes;

  private final List<LargeArray<?>> arrays = new ArrayList<>();

  private Storage(@Nullable BlockPool pool, long smallBytes) {
    this.pool = pool;
    this.smallBytes = smallBytes;
  }

  /** Uses files in the directory for what does not fit in {@code heapAllowance} bytes. */
  public static Storage in(Path directory, long heapAllowance) {
    return new Storage(new BlockPool(directory, heapAllowance), SMALL_BYTES);
  }

  /** Shares this one's files and allowance, and is closed by itself. */
  public Storage child() {
    return pool == null ? this : new Storage(pool, smallBytes);
  }

  /** A {@link #child} for a few short-lived arrays, which stay on the heap up to some megabytes. */
  public Storage temporary() {
    return pool == null ? this : new Storage(pool, SMALL_TEMPORARY_BYTES);
  }

  /** The size of the files of this storage and its relatives: the most that they ever needed. */
  public long fileBytes() {
    return pool == null ? 0 : pool.fileBytes();
  }

  public ByteArray bytes(long length) {
    return made(new ByteArray(this), length);
  }

  public ShortArray shorts(long length) {
    return made(new ShortArray(this), length);
  }

  public IntArray ints(long length) {
    return made(new IntArray(this), length);
  }

  public LongArray longs(long length) {
    return made(new LongArray(this), length);
  }

  @Override
  public synchronized void close() {
    arrays.forEach(LargeArray::free);
    arrays.clear();
  }

  /** Null if an array of this size is to be on the heap without being counted. */
  @Nullable BlockPool poolFor(long bytes) {
    return bytes <= smallBytes ? null : pool;
  }

  private <A extends LargeArray<?>> A made(A array, long length) {
    if (pool != null) {
      synchronized (this) {
        arrays.add(array);
      }
    }
    array.ensure(length);
    return array;
  }
}

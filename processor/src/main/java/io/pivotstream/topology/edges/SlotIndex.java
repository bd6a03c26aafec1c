package io.pivotstream.topology.edges;

import io.pivotstream.clustering.storage.ScratchFile;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A set of <em>slots</em>: longs other than 0, whose high half is a hash. It is a table with linear
 * probing, so the slots of one hash lie between that hash's {@link #home} and the next empty place.
 *
 * <p>A large table is a memory-mapped file, and takes none of the heap.
 */
final class SlotIndex implements AutoCloseable {
  private static final int LEAST_BITS = 8;
  private static final int MOST_BITS_ON_HEAP = 14;

  /** Each new file costs a page fault for every 512 slots, so a small table skips a size. */
  private static final int MOST_BITS_QUADRUPLED = 19;

  /** One mapping holds under 2 GiB. */
  private static final int PART_BITS = 27;

  private final File directory;
  private @Nullable FileChannel file;
  private ByteBuffer[] parts = {};
  private int bits;
  private long size;

  SlotIndex(File directory, long expected) {
    this.directory = directory;
    int wanted = LEAST_BITS;
    while (isCrowded(expected, wanted)) {
      wanted++;
    }
    resize(wanted);
  }

  long size() {
    return size;
  }

  long home(long slot) {
    return slot >>> (Long.SIZE - bits);
  }

  long after(long place) {
    return (place + 1) & ((1L << bits) - 1);
  }

  /** 0 if the place is empty. */
  long at(long place) {
    return parts[(int) (place >>> PART_BITS)].getLong(offset(place));
  }

  /** Puts another slot of the same hash in a place that is taken. */
  void set(long place, long slot) {
    parts[(int) (place >>> PART_BITS)].putLong(offset(place), slot);
  }

  /** Where the slot is, or -1. */
  long placeOf(long slot) {
    for (long place = home(slot); at(place) != 0; place = after(place)) {
      if (at(place) == slot) {
        return place;
      }
    }
    return -1;
  }

  void add(long slot) {
    if (isCrowded(++size, bits)) {
      resize(bits + (bits < MOST_BITS_QUADRUPLED ? 2 : 1));
    }
    insert(slot);
  }

  /** Closes the gap with the slots that had to pass it, so that no marker is left. */
  void removeAt(long place) {
    long mask = (1L << bits) - 1;
    long gap = place;
    for (long next = after(gap); at(next) != 0; next = after(next)) {
      long slot = at(next);
      if (((next - home(slot)) & mask) >= ((next - gap) & mask)) {
        set(gap, slot);
        gap = next;
      }
    }
    set(gap, 0);
    size--;
  }

  @Override
  public void close() {
    parts = new ByteBuffer[0];
    release(file);
    file = null;
  }

  private void insert(long slot) {
    long place = home(slot);
    while (at(place) != 0) {
      place = after(place);
    }
    set(place, slot);
  }

  /** Homes are the top bits, so both tables are walked in order. */
  private void resize(int newBits) {
    ByteBuffer[] old = parts;
    FileChannel oldFile = file;
    bits = newBits;
    parts = new ByteBuffer[1 << Math.max(0, bits - PART_BITS)];
    int partBytes = Long.BYTES << Math.min(bits, PART_BITS);
    try {
      file =
          bits <= MOST_BITS_ON_HEAP
              ? null
              : ScratchFile.ofZeros(directory.toPath(), (long) Long.BYTES << bits);
      for (int part = 0; part < parts.length; part++) {
        parts[part] =
            file == null
                ? ByteBuffer.allocate(partBytes)
                : file.map(FileChannel.MapMode.READ_WRITE, (long) part * partBytes, partBytes);
        parts[part].order(ByteOrder.nativeOrder());
      }
    } catch (IOException e) {
      throw new ProcessorStateException("Cannot keep the index of edges in " + directory, e);
    }
    for (ByteBuffer part : old) {
      for (int at = 0; at < part.capacity(); at += Long.BYTES) {
        long slot = part.getLong(at);
        if (slot != 0) {
          insert(slot);
        }
      }
    }
    release(oldFile);
  }

  /** A mapping lasts until it is collected. Emptying its file frees the space at once. */
  private static void release(@Nullable FileChannel unused) {
    try (unused) {
      if (unused != null) {
        unused.truncate(0);
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(SlotIndex.class).debug("Cannot empty an index file", e);
    }
  }

  private static boolean isCrowded(long slots, int bits) {
    return slots * 10 > (7L << bits);
  }

  private static int offset(long place) {
    return (int) (place & ((1 << PART_BITS) - 1)) * Long.BYTES;
  }
}

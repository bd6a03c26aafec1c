package io.pivotstream.topology.edges;

import io.pivotstream.client.RefusedException;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.tasks.InconsistentStoreException;
import java.io.File;
import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * A map from keys of two longs to small values, which writes one store value and one changelog
 * record for about a hundred changes.
 *
 * <p>Changes are appended to a log of blocks. A {@link SlotIndex}, rebuilt from the log at each
 * start, has a slot for each key: 32 bits of its hash, then its entry's block (the low 25 bits of
 * the number) and place in the block (7 bits). So a key that is absent costs no read, and one that
 * is present costs one. While under half of the log is current, each new block has the oldest few
 * deleted, and what is current in them appended again. No step is larger than that.
 *
 * <pre>
 * key                 value, after the version
 * 4                   first block, open block, keys, their bytes, the log's bytes (five varints);
 *                     the open block's entries
 * 5, block (8 bytes)  entries
 *
 * entry = value's length + 1 (varint), key (16 bytes), value
 *       | 0, the slot of an earlier entry that no longer counts (8 bytes)
 * </pre>
 *
 * The head says which blocks count, so one whose tombstone the store has missed does no harm.
 */
public final class EdgeLog implements AutoCloseable {
  private static final Bytes HEAD = Bytes.wrap(new byte[] {4});
  private static final String WHAT = "a log of edges";
  private static final int BLOCK_BYTES = 2048;
  private static final int ENTRY_BITS = 7;
  private static final long MOST_BLOCKS = 1L << (Integer.SIZE - ENTRY_BITS);
  private static final long HASH = 0xFFFF_FFFF_0000_0000L;
  private static final int KEY_BYTES = 2 * Long.BYTES;
  private static final int CLEANED_AT_ONCE = 4;

  /** A log this small is not worth cleaning. */
  private static final int SLACK_BYTES = 16 * BLOCK_BYTES;

  private final KeyValueStore<Bytes, byte[]> store;
  private final SlotIndex index;

  /** Starts with the version, as a stored block does. */
  private final Output open = Format.start(2 * BLOCK_BYTES);

  private long first;
  private long openBlock;
  private int openEntries;
  private long currentBytes;
  private long logBytes;
  private boolean unsaved;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the reads.
  private long prefetched;

  // The key last looked for. If it was found, its slot's place and its entry's size.
  private long high;
  private long low;
  private long place = -1;
  private int entryBytes;

  /**
   * Reads the whole log.
   *
   * @param directory for the index
   * @throws InconsistentStoreException if a part of the log is missing
   */
  public EdgeLog(KeyValueStore<Bytes, byte[]> store, File directory) {
    this.store = store;
    byte[] stored = store.get(HEAD);
    long keys = 0;
    if (stored != null) {
      ByteBuffer head = Format.open(stored, WHAT);
      first = Varints.get(head);
      openBlock = Varints.get(head);
      keys = Varints.get(head);
      currentBytes = Varints.get(head);
      logBytes = Varints.get(head);
      open.put(head);
    }
    index = new SlotIndex(directory, keys);
    for (long block = first; block <= openBlock; block++) {
      ByteBuffer entries = read(block);
      openEntries = entries == null ? 0 : replay(block, entries);
    }
    if (index.size() != keys) {
      long found = index.size();
      index.close();
      throw new InconsistentStoreException(
          "has %d edges where it should have %d".formatted(found, keys));
    }
  }

  public long size() {
    return index.size();
  }

  /** Brings these keys' slots into the cache, all at once rather than one miss for each find. */
  void prefetch(long[] highs, long[] lows, int count) {
    long sum = 0;
    for (int key = 0; key < count; key++) {
      sum += index.at(index.home(hash(highs[key], lows[key])));
    }
    prefetched = sum;
  }

  /** The key's value, which is valid until the next change, or null. */
  public @Nullable ByteBuffer find(long keyHigh, long keyLow) {
    high = keyHigh;
    low = keyLow;
    long hash = hash(high, low);
    for (place = index.home(hash); index.at(place) != 0; place = index.after(place)) {
      long slot = index.at(place);
      ByteBuffer value = (slot & HASH) == hash ? valueIfSought(slot) : null;
      if (value != null) {
        return value;
      }
    }
    place = -1;
    return null;
  }

  /** Gives a value to the key of the last {@link #find}. Each change needs a find of its own. */
  public void put(Output value) {
    long blockBefore = openBlock;
    if (place >= 0) {
      appendCancellation();
    }
    long slot = slot(hash(high, low), openBlock, openEntries);
    int start = open.size();
    open.putVarint(value.size() + 1L)
        .putLong(high)
        .putLong(low)
        .put(value.array(), 0, value.size());
    currentBytes += open.size() - start;
    if (place >= 0) {
      index.set(place, slot);
    } else {
      index.add(slot);
    }
    endEntry(start);
    cleanIfPast(blockBefore);
  }

  /** Removes the key of the last {@link #find}, if it was found. */
  public void remove() {
    if (place >= 0) {
      long blockBefore = openBlock;
      appendCancellation();
      index.removeAt(place);
      cleanIfPast(blockBefore);
    }
  }

  /** Brings the store up to date. It must come before a commit. */
  public void save() {
    if (unsaved) {
      unsaved = false;
      Output head = Format.start(50 + open.size()).putVarint(first).putVarint(openBlock);
      head.putVarint(index.size()).putVarint(currentBytes).putVarint(logBytes);
      store.put(HEAD, head.put(open.array(), 1, open.size() - 1).toBytes());
    }
  }

  @Override
  public void close() {
    index.close();
  }

  /** Returns the number of entries. */
  private int replay(long block, ByteBuffer entries) {
    int entry = 0;
    for (; entries.hasRemaining(); entry++) {
      int at = entries.position();
      long hash = passEntry(entries);
      if (hash != 0) {
        index.add(slot(hash, block, entry));
      } else {
        // Its entry may have been cleaned away.
        long cancelled = index.placeOf(entries.getLong(at + 1));
        if (cancelled >= 0) {
          index.removeAt(cancelled);
        }
      }
    }
    return entry;
  }

  private @Nullable ByteBuffer valueIfSought(long slot) {
    long block = first + ((((slot & ~HASH) >>> ENTRY_BITS) - first) & (MOST_BLOCKS - 1));
    ByteBuffer entries = require(block);
    for (long before = slot & ((1 << ENTRY_BITS) - 1); before > 0; before--) {
      int length = (int) Varints.get(entries);
      entries.position(entries.position() + (length == 0 ? Long.BYTES : KEY_BYTES + length - 1));
    }
    int start = entries.position();
    int length = (int) Varints.get(entries) - 1;
    if (entries.getLong() != high || entries.getLong() != low) {
      return null;
    }
    entryBytes = entries.position() + length - start;
    return entries.limit(entries.position() + length);
  }

  private void appendCancellation() {
    int start = open.size();
    open.putByte(0).putLong(index.at(place));
    currentBytes -= entryBytes;
    endEntry(start);
  }

  private void endEntry(int start) {
    unsaved = true;
    logBytes += open.size() - start;
    if (++openEntries == 1 << ENTRY_BITS || open.size() >= BLOCK_BYTES) {
      store.put(key(openBlock++), open.toBytes());
      open.clear();
      open.putByte(Format.VERSION);
      openEntries = 0;
      if (openBlock - first >= MOST_BLOCKS) {
        throw new RefusedException(
            "One partition's edges have outgrown 64 GB. Give the edges topic more partitions, and"
                + " rebuild the graph with pivotstream reset.");
      }
    }
  }

  private void cleanIfPast(long blockBefore) {
    for (int left = openBlock > blockBefore ? CLEANED_AT_ONCE : 0;
        left > 0 && logBytes > 2 * currentBytes + SLACK_BYTES;
        left--) {
      cleanOldest();
    }
  }

  private void cleanOldest() {
    ByteBuffer entries = require(first);
    logBytes -= entries.remaining();
    for (int entry = 0; entries.hasRemaining(); entry++) {
      int at = entries.position();
      long hash = passEntry(entries);
      long current = hash == 0 ? -1 : index.placeOf(slot(hash, first, entry));
      if (current >= 0) {
        int start = open.size();
        index.set(current, slot(hash, openBlock, openEntries));
        open.put(entries.array(), entries.arrayOffset() + at, entries.position() - at);
        endEntry(start);
      }
    }
    store.put(key(first++), null);
  }

  private ByteBuffer require(long block) {
    ByteBuffer entries = read(block);
    if (entries == null) {
      throw Format.damaged(WHAT);
    }
    return entries;
  }

  private @Nullable ByteBuffer read(long block) {
    if (block == openBlock) {
      return open.view().position(1);
    }
    byte[] stored = store.get(key(block));
    return stored == null ? null : Format.open(stored, WHAT);
  }

  /** Moves past an entry, and returns its key's hash, or 0 for a cancellation. */
  private static long passEntry(ByteBuffer entries) {
    int length = (int) Varints.get(entries);
    if (length == 0) {
      entries.getLong();
      return 0;
    }
    long hash = hash(entries.getLong(), entries.getLong());
    entries.position(entries.position() + length - 1);
    return hash;
  }

  private static long slot(long hash, long block, int entry) {
    return hash | (block & (MOST_BLOCKS - 1)) << ENTRY_BITS | entry;
  }

  /** In the high half, and never 0. Keys are hashes already. Cancellations store it. */
  private static long hash(long high, long low) {
    long hash = (high * 0x9E37_79B9_7F4A_7C15L + low) * 0xBF58_476D_1CE4_E5B9L & HASH;
    return hash == 0 ? 1L << Integer.SIZE : hash;
  }

  private static Bytes key(long block) {
    return Bytes.wrap(ByteBuffer.allocate(9).put((byte) 5).putLong(block).array());
  }
}

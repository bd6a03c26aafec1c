package io.pivotstream.run.history;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.IndexType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/**
 * Where in the runs topic each key's last record lies. It is on disk, so that the memory used does
 * not grow with the number of runs, and it is only a copy: one that cannot be read is made again.
 *
 * <pre>
 * key                    value
 * 0                      the {@link RunHistory}'s checkpoint
 * 1, the record's key    partition (4 bytes), offset (8 bytes)
 * </pre>
 *
 * RocksDB recovers writes in order, so after a crash a checkpoint is never ahead of the entries.
 */
final class RunIndex implements AutoCloseable {
  private static final byte[] CHECKPOINT = {0};
  private static final byte ENTRY = 1;
  private static final int BUFFER_BYTES = 4 << 20;

  static {
    RocksDB.loadLibrary();
  }

  record Location(int partition, long offset) {}

  @FunctionalInterface
  private interface Access<T> {
    T to(RocksDB open) throws RocksDBException;
  }

  private final Path directory;
  private final Cache cache = new LRUCache(BUFFER_BYTES, 0);
  private final Options options = new Options();
  private @Nullable RocksDB store;

  RunIndex(Path directory) {
    this.directory = directory;
    options
        .setCreateIfMissing(true)
        .setWriteBufferSize(BUFFER_BYTES)
        .setMaxOpenFiles(64)
        .setInfoLogLevel(InfoLogLevel.ERROR_LEVEL)
        .setKeepLogFileNum(1)
        .setTableFormatConfig(
            new BlockBasedTableConfig()
                .setBlockCache(cache)
                .setIndexType(IndexType.kTwoLevelIndexSearch)
                .setCacheIndexAndFilterBlocks(true));
    try {
      Files.createDirectories(directory);
      try {
        store = RocksDB.open(options, directory.toString());
      } catch (RocksDBException damagedOrLocked) {
        recreate();
      }
    } catch (IOException | RocksDBException e) {
      close();
      throw new RefusedException(
          "Cannot use %s: %s. If another instance has it, choose another --data-dir."
              .formatted(directory, e.getMessage()),
          e);
    }
  }

  Optional<Location> find(byte[] key) {
    return use(open -> Optional.ofNullable(open.get(entry(key))))
        .map(ByteBuffer::wrap)
        .map(value -> new Location(value.getInt(), value.getLong()));
  }

  void add(Iterable<ConsumerRecord<byte[], byte[]>> records) {
    use(
        open -> {
          try (WriteBatch batch = new WriteBatch();
              WriteOptions unsynced = new WriteOptions()) {
            ByteBuffer value = ByteBuffer.allocate(Integer.BYTES + Long.BYTES);
            for (ConsumerRecord<byte[], byte[]> record : records) {
              if (record.key() != null && record.value() != null) {
                value.clear().putInt(record.partition()).putLong(record.offset());
                batch.put(entry(record.key()), value.array());
              } else if (record.key() != null) {
                batch.delete(entry(record.key()));
              }
            }
            open.write(unsynced, batch);
          }
          return open;
        });
  }

  /** Forgets a key, unless it has moved on from that place. */
  synchronized void remove(byte[] key, Location location) {
    if (find(key).equals(Optional.of(location))) {
      use(
          open -> {
            open.delete(entry(key));
            return open;
          });
    }
  }

  Optional<byte[]> checkpoint() {
    return use(open -> Optional.ofNullable(open.get(CHECKPOINT)));
  }

  void saveCheckpoint(byte[] checkpoint) {
    use(
        open -> {
          open.put(CHECKPOINT, checkpoint);
          return open;
        });
  }

  void clear() {
    use(
        open -> {
          open.deleteRange(CHECKPOINT, new byte[] {ENTRY + 1});
          return open;
        });
  }

  @Override
  public synchronized void close() {
    if (store != null) {
      store.close();
      store = null;
    }
    options.close();
    cache.close();
  }

  /** Destroying takes the directory's lock, so it fails on an index that is in use. */
  private void recreate() throws RocksDBException {
    RocksDB.destroyDB(directory.toString(), options);
    store = RocksDB.open(options, directory.toString());
  }

  private synchronized <T> T use(Access<T> access) {
    if (store == null) {
      throw new UnavailableException("This instance is closing.");
    }
    try {
      return access.to(store);
    } catch (RocksDBException e) {
      throw new UnavailableException(
          ("Cannot use the index of runs: %s. Unless the disk is full, stop the instance, delete"
                  + " %s and start it again.")
              .formatted(e.getMessage(), directory),
          e);
    }
  }

  private static byte[] entry(byte[] key) {
    return ByteBuffer.allocate(1 + key.length).put(ENTRY).put(key).array();
  }
}

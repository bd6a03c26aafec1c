package io.pivotstream.service.internals.runtime;

import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/**
 * The one cache from which all of an instance's stores take their memory: blocks, indexes, filters
 * and, charged to it by the write buffer manager, memtables.
 */
public final class RocksDbMemory implements AutoCloseable {
  /** The Streams property that carries this object to the {@link BoundedMemoryRocksDbConfig}. */
  static final String PROPERTY = "pivotstream.rocksdb.memory";

  private static final long LARGEST_MEMTABLE = 32L << 20;

  private final Cache cache;
  private final WriteBufferManager memtables;
  private final long memtableBytes;

  public RocksDbMemory(long bytes) {
    RocksDB.loadLibrary();
    cache = new LRUCache(bytes, -1, false, 0.1);
    memtables = new WriteBufferManager(bytes / 2, cache);
    memtableBytes = Math.min(LARGEST_MEMTABLE, bytes / 8);
  }

  void bound(Options options) {
    BlockBasedTableConfig tables = (BlockBasedTableConfig) options.tableFormatConfig();
    tables.setBlockCache(cache);
    tables.setCacheIndexAndFilterBlocks(true);
    tables.setCacheIndexAndFilterBlocksWithHighPriority(true);
    options.setTableFormatConfig(tables);
    options.setWriteBufferManager(memtables);
    options.setWriteBufferSize(memtableBytes);
    // Memtables grow by this much at a time, and every store has some, however little it holds.
    options.setArenaBlockSize(256 << 10);
  }

  /** Stores that are still open keep the native objects alive. */
  @Override
  public void close() {
    memtables.close();
    cache.close();
  }
}

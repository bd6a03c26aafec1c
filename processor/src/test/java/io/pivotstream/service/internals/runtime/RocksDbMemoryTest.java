package io.pivotstream.service.internals.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;

class RocksDbMemoryTest {
  private static final long BOUND = 48L << 20;
  private static final int WRITTEN = 2 << 20;

  @TempDir Path directory;

  @Test
  void oneStoresWritesAreChargedToTheCacheThatAllShare() throws Exception {
    try (RocksDbMemory memory = new RocksDbMemory(BOUND);
        Options first = bounded(memory);
        Options second = bounded(memory);
        RocksDB written = RocksDB.open(first, directory.resolve("written").toString());
        RocksDB idle = RocksDB.open(second, directory.resolve("idle").toString())) {
      long before = idle.getLongProperty("rocksdb.block-cache-usage");

      written.put(new byte[1], new byte[WRITTEN]);

      assertThat(idle.getLongProperty("rocksdb.block-cache-capacity")).isEqualTo(BOUND);
      assertThat(idle.getLongProperty("rocksdb.block-cache-usage") - before)
          .isGreaterThan(WRITTEN / 2);
    }
  }

  private static Options bounded(RocksDbMemory memory) {
    Options options =
        new Options().setCreateIfMissing(true).setTableFormatConfig(new BlockBasedTableConfig());
    new BoundedMemoryRocksDbConfig()
        .setConfig("any", options, Map.of(RocksDbMemory.PROPERTY, memory));
    return options;
  }
}

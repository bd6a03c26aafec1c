package io.pivotstream.service.internals.runtime;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.Options;

/** Puts each store under its instance's memory bound. Public only so that Streams can create it. */
public final class BoundedMemoryRocksDbConfig implements RocksDBConfigSetter {
  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    if (configs.get(RocksDbMemory.PROPERTY) instanceof RocksDbMemory memory) {
      memory.bound(options);
    }
  }

  @Override
  public void close(String storeName, Options options) {
    // The cache is shared, and closes with the instance.
  }
}

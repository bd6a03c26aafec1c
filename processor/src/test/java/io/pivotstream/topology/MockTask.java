package io.pivotstream.topology;

import io.pivotstream.topology.tasks.PreCommitHook;
import java.io.File;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** A task's context and stores, for tests that choose the order in which messages arrive. */
public final class MockTask {
  public static final File TEMPORARY = new File(System.getProperty("java.io.tmpdir"));

  private MockTask() {}

  public static <K, V> MockProcessorContext<K, V> context(int partition, String... stores) {
    Properties properties = new Properties();
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, "mock");
    properties.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, "127.0.0.1:1");
    MockProcessorContext<K, V> context =
        new MockProcessorContext<>(properties, new TaskId(0, partition), TEMPORARY);
    context.setCurrentSystemTimeMs(1);
    for (String name : stores) {
      KeyValueStore<Bytes, byte[]> store =
          Stores.keyValueStoreBuilder(
                  Stores.inMemoryKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
              .withLoggingDisabled()
              .build();
      store.init(context.getStateStoreContext(), store);
      context.addStateStore(store);
    }
    // The mock has no cache, so the alarm rings at once.
    var preCommit = PreCommitHook.store().withCachingDisabled().build();
    preCommit.init(context.getStateStoreContext(), preCommit);
    context.addStateStore(preCommit);
    return context;
  }
}

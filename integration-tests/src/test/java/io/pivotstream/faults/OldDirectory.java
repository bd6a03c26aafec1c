package io.pivotstream.faults;

import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_CLEANABLE_DIRTY_RATIO_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.testing.LiveGraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.AlterConfigOp.OpType;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.utils.Bytes;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/**
 * The data directory of an instance that has stopped, and a day's compaction in a few seconds.
 *
 * <p>The directory is old once it holds keys that were deleted since, and of which the changelog
 * has no record left. Replaying the changelog over such a store keeps them (KAFKA-19943).
 */
final class OldDirectory {
  /** The stores in which a key that should be gone is read as part of the graph. */
  private static final List<String> STORES = List.of("pivotstream-pages", "pivotstream-edges");

  private record Key(int partition, Bytes bytes) {
    static Key of(ConsumerRecord<byte[], byte[]> record) {
      return new Key(record.partition(), Bytes.wrap(record.key()));
    }
  }

  final Path path;

  private final LiveGraph graph;
  private final List<String> changelogs;

  /** For each changelog, the keys that the directory holds. */
  private final Map<String, Set<Key>> held = new HashMap<>();

  OldDirectory(Path path, LiveGraph graph, List<String> changelogs) throws IOException {
    this.path = path;
    this.graph = graph;
    this.changelogs = changelogs;
    for (String store : STORES) {
      String changelog = graph.group() + "-" + store + "-changelog";
      if (changelogs.contains(changelog)) {
        Set<Key> keys = keysOnDisk(store);
        assertThat(keys.size()).as("keys of %s in %s", store, path).isPositive();
        held.put(changelog, keys);
      }
    }
    assertThat(held).as("stores to look at among %s", changelogs).isNotEmpty();
  }

  /** Kafka cleans only closed segments, and drops a tombstone in a later pass than its value. */
  void startCompaction() {
    var everyBroker = new ConfigResource(ConfigResource.Type.BROKER, "");
    alter(Map.of(everyBroker, List.of(set("log.cleaner.backoff.ms", "250"))));
    alterChangelogs(
        set(SEGMENT_MS_CONFIG, "200"),
        set(MIN_CLEANABLE_DIRTY_RATIO_CONFIG, "0"),
        set(DELETE_RETENTION_MS_CONFIG, "1000"));
  }

  /** Whether each store's changelog has lost every trace of some key that the directory holds. */
  boolean hasMissedTombstones() {
    return held.entrySet().stream()
        .allMatch(
            store -> {
              Set<Key> forgotten = new HashSet<>(store.getValue());
              graph.records(store.getKey()).forEach(record -> forgotten.remove(Key.of(record)));
              return !forgotten.isEmpty();
            });
  }

  /** The retention stays short, as a returning instance would find it after a real absence. */
  void stopCompaction() {
    alterChangelogs(unset(SEGMENT_MS_CONFIG), unset(MIN_CLEANABLE_DIRTY_RATIO_CONFIG));
  }

  void restoreRetention() {
    alterChangelogs(unset(DELETE_RETENTION_MS_CONFIG));
  }

  /** Streams keeps a store in {@code SUBTOPOLOGY_PARTITION/rocksdb/STORE}. */
  private Set<Key> keysOnDisk(String store) throws IOException {
    RocksDB.loadLibrary();
    Set<Key> keys = new HashSet<>();
    try (Stream<Path> files = Files.walk(path)) {
      for (Path found : files.filter(file -> file.endsWith(Path.of("rocksdb", store))).toList()) {
        String task = found.getParent().getParent().getFileName().toString();
        int partition = Integer.parseInt(task.substring(task.indexOf('_') + 1));
        try (RocksDB database = RocksDB.openReadOnly(found.toString());
            RocksIterator entries = database.newIterator()) {
          for (entries.seekToFirst(); entries.isValid(); entries.next()) {
            keys.add(new Key(partition, Bytes.wrap(entries.key())));
          }
        } catch (RocksDBException e) {
          throw new IOException("Cannot read " + found, e);
        }
      }
    }
    return keys;
  }

  private void alterChangelogs(AlterConfigOp... changes) {
    Map<ConfigResource, Collection<AlterConfigOp>> all = new HashMap<>();
    for (String changelog : changelogs) {
      all.put(new ConfigResource(ConfigResource.Type.TOPIC, changelog), List.of(changes));
    }
    alter(all);
  }

  private void alter(Map<ConfigResource, Collection<AlterConfigOp>> changes) {
    KafkaFailures.await("change settings", graph.admin().incrementalAlterConfigs(changes).all());
  }

  private static AlterConfigOp set(String name, String value) {
    return new AlterConfigOp(new ConfigEntry(name, value), OpType.SET);
  }

  private static AlterConfigOp unset(String name) {
    return new AlterConfigOp(new ConfigEntry(name, null), OpType.DELETE);
  }
}

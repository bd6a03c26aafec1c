package io.pivotstream.service.internals.runtime;

import static org.apache.kafka.clients.consumer.ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.MAX_POLL_RECORDS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.BATCH_SIZE_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.TRANSACTION_TIMEOUT_CONFIG;

import io.pivotstream.client.RefusedException;
import io.pivotstream.run.gather.AdjacencyWire;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.service.internals.setup.GraphSetup;
import io.pivotstream.service.internals.setup.Revision;
import io.pivotstream.topology.tasks.FetchedOffsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.state.HostInfo;

/** The Streams configuration: the user's, over our defaults, under what correctness fixes. */
public final class StreamsProperties {
  private static final List<String> HANDLERS =
      List.of(
          "processing.exception.handler",
          "production.exception.handler",
          "default.production.exception.handler");

  private StreamsProperties() {}

  public static Properties of(
      ServiceConfig config,
      GraphSetup.Opened graph,
      HostInfo advertised,
      RocksDbMemory memory,
      Duration transactionTimeout) {
    Properties properties = new Properties();
    properties.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, config.threads());
    properties.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, config.standbyReplicas());
    properties.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, graph.replicationFactor());
    properties.put(
        StreamsConfig.STATE_DIR_CONFIG,
        config.dataDir().resolve("state").resolve(graph.graphId()).toString());
    properties.put(
        StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedMemoryRocksDbConfig.class);
    properties.put(TRANSACTION_TIMEOUT_CONFIG, (int) transactionTimeout.toMillis());
    properties.put(StreamsConfig.DEFAULT_CLIENT_SUPPLIER_CONFIG, StreamsClientSupplier.class);
    properties.putAll(tuning());
    properties.putAll(config.kafka().streams());
    Object ownDir = config.kafka().streams().get(StreamsConfig.STATE_DIR_CONFIG);
    if (ownDir != null && graph.stored().latest().origin() == Revision.Origin.RESET) {
      // The stores from before the reset are still there.
      properties.put(StreamsConfig.STATE_DIR_CONFIG, ownDir + "/" + graph.graphId());
    }

    Object guarantee =
        properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    if (guarantee != null && !guarantee.equals(StreamsConfig.EXACTLY_ONCE_V2)) {
      throw new RefusedException(
          "A sketch cannot tell a repeat from a change, so it needs exactly_once_v2. Remove"
              + " processing.guarantee from the Kafka settings.");
    }
    for (String handler : HANDLERS) {
      if (properties.containsKey(handler)) {
        throw new RefusedException(
            "Going on after a failure would lose changes in silence. Remove %s from the Kafka settings."
                .formatted(handler));
      }
    }
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, graph.graphAdmin().names().applicationId());
    properties.put(
        StreamsConfig.APPLICATION_SERVER_CONFIG, AdjacencyWire.address(advertised).getAuthority());
    properties.put(RocksDbMemory.PROPERTY, memory);
    addInterceptor(properties);
    return properties;
  }

  /** Keeps the interceptors that the user has given the main consumer, under whichever name. */
  private static void addInterceptor(Properties properties) {
    String name = ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG;
    Object given =
        Stream.of(StreamsConfig.mainConsumerPrefix(name), StreamsConfig.consumerPrefix(name), name)
            .map(properties::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse("");
    List<Object> all =
        new ArrayList<>((List<?>) ConfigDef.parseType(name, given, ConfigDef.Type.LIST));
    all.add(FetchedOffsets.class.getName());
    properties.put(StreamsConfig.mainConsumerPrefix(name), all);
  }

  /** No prefixes, so that the user's setting wins whether or not it has one. */
  private static Map<String, Object> tuning() {
    long heap = Runtime.getRuntime().maxMemory();
    return Map.ofEntries(
        // A router commits at a barrier and when idle, so this delays no run by more than itself.
        Map.entry(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 1_000),
        // For an application's own stores. Ingest is slower while those keep it full.
        Map.entry(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, Math.min(heap / 8, 128L << 20)),
        // A router must not wait for barriers that are not coming.
        Map.entry(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED),
        Map.entry(StreamsConfig.POLL_MS_CONFIG, 50),
        Map.entry(FETCH_MAX_WAIT_MS_CONFIG, 100),
        Map.entry(MAX_POLL_RECORDS_CONFIG, 1_000),
        Map.entry(BATCH_SIZE_CONFIG, 256 << 10),
        // A dead instance's partitions move after 15 s rather than 45.
        Map.entry(SESSION_TIMEOUT_MS_CONFIG, 15_000),
        Map.entry(HEARTBEAT_INTERVAL_MS_CONFIG, 1_000),
        // How soon a new instance, once it has caught up, is given work; the least allowed.
        Map.entry(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000));
  }
}

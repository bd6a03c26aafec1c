package io.pivotstream.topology;

import io.pivotstream.input.EdgeParser;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Topics;
import io.pivotstream.topology.cuts.SealedPages;
import io.pivotstream.topology.recent.RecentChanges;
import io.pivotstream.topology.routing.LeaderEpochs;
import io.pivotstream.topology.routing.Router;
import io.pivotstream.topology.routing.RouterOutput;
import io.pivotstream.topology.tasks.ArrivalTimeExtractor;
import io.pivotstream.topology.tasks.HeaderFilter;
import io.pivotstream.topology.tasks.PreCommitHook;
import io.pivotstream.topology.tasks.RecreatingProcessor;
import io.pivotstream.topology.tasks.SkippedInputGuard;
import io.pivotstream.topology.tasks.StoreRecovery;
import io.pivotstream.topology.vertices.VertexTask;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * Wires up one graph's processors.
 *
 * <pre>
 * edges ────┬─▶ {@link Router} ─┬─▶ half-edges ─▶ {@link VertexTask}
 * barriers ─┘                   └─▶ rejects
 * control ────▶ {@link ControlTask} ─▶ rejects
 * </pre>
 *
 * @param parsers makes a parser for each router
 * @param committedOffsets asks Kafka how far the application has committed
 */
public record GraphTopology(
    GraphSettings settings,
    Topics topics,
    InternalNames names,
    Supplier<EdgeParser> parsers,
    TaskMetrics metrics,
    RecentChanges recentChanges,
    Supplier<Map<TopicPartition, Long>> committedOffsets) {

  /** The store that {@link SealedPages} reads. */
  public static final String PAGE_STORE = "pivotstream-pages";

  public static final String INBOX_STORE = "pivotstream-inbox";
  public static final String ROUTER_STORE = "pivotstream-router";
  public static final String EDGE_STORE = "pivotstream-edges";
  static final String HALF_EDGES = "pivotstream-half-edges";

  /**
   * Adds the processors, under names that do not depend on what else the builder holds.
   *
   * @param reset what to do when the offset to read next is gone from the edges topic
   */
  public void addTo(StreamsBuilder builder, AutoOffsetReset reset, CoordinatorElection election) {

    KStream<byte[], RouterOutput> routed = addRouters(builder, reset);
    routed
        .filter((key, value) -> value instanceof RouterOutput.Rejected, named("rejected"))
        .mapValues(value -> Json.write(((RouterOutput.Rejected) value).reject()), named("reject"))
        .to(topics.rejects(), produced("edge-rejects"));
    addVertexTasks(builder, routed);
    builder.stream(
            topics.control(),
            consumed("commands", new ArrivalTimeExtractor(), AutoOffsetReset.earliest()))
        .process(HeaderFilter::new, named("command-headers"))
        .<byte[], byte[]>process(
            () -> new RecreatingProcessor<>(context -> new ControlTask(context, election, metrics)),
            named("control"))
        .to(topics.rejects(), produced("command-rejects"));
  }

  private KStream<byte[], RouterOutput> addRouters(StreamsBuilder builder, AutoOffsetReset reset) {
    List<StoreBuilder<?>> stores =
        new ArrayList<>(List.of(PreCommitHook.store(), store(ROUTER_STORE)));
    if (settings.edges() != EdgeSemantics.COUNTED) {
      stores.add(store(EDGE_STORE));
    }
    stores.forEach(builder::addStateStore);
    LeaderEpochs epochs = new LeaderEpochs(topics.edges(), settings.routers());
    List<String> inputs = List.of(topics.edges(), names.barriers());
    return builder.stream(inputs, consumed("changes", epochs, reset))
        .process(HeaderFilter::new, named("change-headers"))
        .process(
            this.<byte[], byte[], RouterOutput>stateful(
                inputs,
                (context, afresh) ->
                    new Router(
                        context,
                        settings,
                        topics.edges(),
                        parsers.get(),
                        metrics,
                        recentChanges,
                        epochs,
                        afresh)),
            named("route"),
            stores.stream().map(StoreBuilder::name).toArray(String[]::new));
  }

  @SuppressWarnings("removal") // A partitioner must still implement its deprecated method.
  private void addVertexTasks(StreamsBuilder builder, KStream<byte[], RouterOutput> routed) {
    builder.addStateStore(store(INBOX_STORE));
    builder.addStateStore(store(PAGE_STORE));
    routed
        .filter((key, value) -> value instanceof RouterOutput.Message, named("routed"))
        .mapValues(RouterOutput.Message.class::cast, named("message"))
        .map(
            (key, message) -> KeyValue.pair(message.partition(), message.bytes()), named("address"))
        .repartition(
            Repartitioned.with(Serdes.Integer(), Serdes.ByteArray())
                .withName(HALF_EDGES)
                .withNumberOfPartitions(settings.partitions())
                .withStreamPartitioner((topic, key, value, count) -> Optional.of(Set.of(key))))
        .<Void, Void>process(
            stateful(
                List.of(names.halfEdges()),
                (context, afresh) -> new VertexTask(context, settings, metrics)),
            named("vertices"),
            INBOX_STORE,
            PAGE_STORE);
  }

  /** Each time that such a task starts, its stores and its place in its input are checked. */
  private <KIn, KOut, VOut> ProcessorSupplier<KIn, byte[], KOut, VOut> stateful(
      List<String> inputs, StoreRecovery.Starter<KIn, byte[], KOut, VOut> starter) {
    StoreRecovery recovery = new StoreRecovery();
    return () ->
        new RecreatingProcessor<>(
            context ->
                SkippedInputGuard.around(
                    context, inputs, committedOffsets, recovery.start(context, starter)));
  }

  /** Uncached: each is written in large pieces or at random keys, where a cache saves nothing. */
  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
        .withCachingDisabled();
  }

  private static Consumed<byte[], byte[]> consumed(
      String name, TimestampExtractor time, AutoOffsetReset reset) {
    return Consumed.with(Serdes.ByteArray(), Serdes.ByteArray(), time, reset)
        .withName("pivotstream-" + name);
  }

  private static Produced<byte[], byte[]> produced(String name) {
    return Produced.with(Serdes.ByteArray(), Serdes.ByteArray()).withName("pivotstream-" + name);
  }

  private static Named named(String name) {
    return Named.as("pivotstream-" + name);
  }
}

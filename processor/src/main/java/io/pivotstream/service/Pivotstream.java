package io.pivotstream.service;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.registry.RegistryClient;
import io.pivotstream.client.internals.registry.SchemaCache;
import io.pivotstream.clustering.Options;
import io.pivotstream.http.ApiServer;
import io.pivotstream.http.InstanceParts;
import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.records.SchemaSource;
import io.pivotstream.run.Coordinator;
import io.pivotstream.run.CoordinatorParts;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.commands.RunPolicy;
import io.pivotstream.run.gather.AdjacencyWire;
import io.pivotstream.run.gather.Peers;
import io.pivotstream.run.history.RunHistory;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.schemas.Topics;
import io.pivotstream.service.internals.runtime.EdgesConsumer;
import io.pivotstream.service.internals.runtime.RocksDbMemory;
import io.pivotstream.service.internals.runtime.StreamsProperties;
import io.pivotstream.service.internals.runtime.TopicMonitor;
import io.pivotstream.service.internals.setup.BrokerCheck;
import io.pivotstream.service.internals.setup.GraphSetup;
import io.pivotstream.service.internals.setup.KafkaVersions;
import io.pivotstream.topology.GraphTopology;
import io.pivotstream.topology.TaskMetrics;
import io.pivotstream.topology.recent.RecentChanges;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One graph inside a Streams application of your own. To run it by itself, use {@link Instance}.
 *
 * <pre>{@code
 * try (Pivotstream graph = Pivotstream.open(config)) {
 *   StreamsBuilder builder = new StreamsBuilder();
 *   graph.addTo(builder);
 *   try (KafkaStreams streams = new KafkaStreams(builder.build(), graph.streamsProperties())) {
 *     graph.attach(streams);
 *     streams.start();
 *     …
 *   }
 * }
 * }</pre>
 *
 * Give your {@code application.id} and other Streams properties in the config's Kafka settings. An
 * application can hold one graph.
 */
public final class Pivotstream implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pivotstream.class);

  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final ServiceConfig config;
  private final GraphSetup.Opened graph;
  private final InstanceParts parts;
  private final @Nullable SchemaCache schemas;
  private final EdgesConsumer.Source source;
  private final HostInfo listening;
  private final HostInfo advertised;
  private final Properties properties;

  private Pivotstream(
      ServiceConfig given, Consumer<RuntimeException> onRefusal, Duration stallLimit) {
    KafkaVersions.checkLibraries();
    try {
      Admin admin = given.kafka().connect();
      closers.push(() -> admin.close(Duration.ZERO));
      KafkaVersions.checkBrokers(given, admin);
      Duration transactionTimeout = new BrokerCheck(given.kafka(), admin, given.graph()).run();
      graph = new GraphSetup(given, admin).open();
      config = graph.config();
      GraphAdmin graphAdmin = graph.graphAdmin();
      Path index = config.dataDir().resolve("index").resolve(graphAdmin.topics().runs());
      RunHistory history = new RunHistory(graphAdmin, index);
      closers.push(history::close);
      Peers peers = new Peers(graphAdmin, config.token());
      RunPolicy policy =
          new RunPolicy(
              new Options(
                      config.method(), config.effort(), false, config.threshold(), config.missing())
                  .withDistinctSources(config.distinctSources()),
              config.every(),
              stallLimit);
      RuleBook rules = new RuleBook(graphAdmin);
      RecentChanges recent = config.continuous() ? RecentChanges.forThisHeap() : RecentChanges.NONE;
      Path files = config.dataDir().resolve("graph");
      String registry = config.schemaRegistry();
      schemas =
          registry == null ? null : new SchemaCache(new RegistryClient(registry, config.kafka()));
      if (schemas != null) {
        closers.push(schemas::close);
      }
      TaskMetrics metrics =
          schemas == null ? new TaskMetrics() : new TaskMetrics(schemas::whyPaused);
      Coordinator coordinator =
          new Coordinator(
              new CoordinatorParts(graphAdmin, peers, history, rules, metrics, recent, files),
              policy,
              onRefusal);
      closers.push(coordinator::close);
      parts =
          new InstanceParts(
              graphAdmin,
              graph.stored().input(config),
              peers,
              coordinator,
              history,
              rules,
              metrics,
              recent);
      closers.push(new TopicMonitor(graphAdmin, parts.taskMetrics(), onRefusal)::close);

      ApiServer server = new ApiServer(config.http(), config.advertise(), config.token(), parts);
      closers.push(server::close);
      listening = reachable(config.http().host(), server.port());
      HostInfo named = config.advertise();
      advertised = named == null ? listening : named;
      RocksDbMemory memory = new RocksDbMemory(config.rocksDbMemory());
      closers.push(memory::close);
      properties = StreamsProperties.of(config, graph, advertised, memory, transactionTimeout);
      source = new EdgesConsumer.Source(schemas);
      properties.put(StreamsConfig.mainConsumerPrefix(EdgesConsumer.PROPERTY), source);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * Creates the graph's topics or checks its stored settings, and starts to serve HTTP.
   *
   * @throws RefusedException if the settings do not fit the graph, or the port is in use
   * @throws UnavailableException if Kafka does not answer
   */
  public static Pivotstream open(ServiceConfig config) {
    return open(
        config,
        refusal -> LOG.error("No run can be made here. {}", refusal.getMessage()),
        RunPolicy.STALL_LIMIT);
  }

  static Pivotstream open(
      ServiceConfig config, Consumer<RuntimeException> onRefusal, Duration stallLimit) {
    return new Pivotstream(config, onRefusal, stallLimit);
  }

  /** Adds the graph's processors and stores, whose names all start with {@code pivotstream-}. */
  public void addTo(StreamsBuilder builder) {
    GraphAdmin graphAdmin = graph.graphAdmin();
    source.routersRead(graphAdmin.topics().edges());
    new GraphTopology(
            graphAdmin.settings(),
            graphAdmin.topics(),
            graphAdmin.names(),
            () ->
                EdgeParser.of(
                    parts.input(),
                    graphAdmin.settings().scores(),
                    schemas == null ? SchemaSource.NONE : schemas.source()),
            parts.taskMetrics(),
            parts.recentChanges(),
            graphAdmin::committedOffsets)
        .addTo(
            builder,
            graph.offsetsSet() ? AutoOffsetReset.none() : AutoOffsetReset.earliest(),
            parts.coordinator());
  }

  /** The graph's topics, with the stored names for those that the config leaves out. */
  public Topics topics() {
    return config.topics();
  }

  /** The properties to create the application with. */
  public Properties streamsProperties() {
    return (Properties) properties.clone();
  }

  /** Lets runs and queries find the application's stores. Call it before starting that. */
  public void attach(KafkaStreams streams) {
    parts.peers().attach(streams, advertised);
  }

  /** The root of this instance's HTTP API. */
  public URI address() {
    return AdjacencyWire.address(listening);
  }

  /** Close the Streams application first. */
  @Override
  public synchronized void close() {
    while (!closers.isEmpty()) {
      try {
        closers.pop().run();
      } catch (RuntimeException e) {
        LOG.warn("Cannot close cleanly: {}", e.toString());
      }
    }
  }

  InstanceParts parts() {
    return parts;
  }

  /** A wildcard address is no place to send anybody. */
  private HostInfo reachable(String host, int port) {
    try {
      if (!InetAddress.getByName(host).isAnyLocalAddress()) {
        return new HostInfo(host, port);
      }
      return config.advertise() == null
          ? new HostInfo(InetAddress.getLocalHost().getHostAddress(), port)
          : new HostInfo(InetAddress.getLoopbackAddress().getHostAddress(), port);
    } catch (UnknownHostException e) {
      throw new RefusedException(
          "Cannot tell where other instances reach this one. Give --advertise HOST:PORT.", e);
    }
  }
}

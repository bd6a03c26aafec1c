package io.pivotstream.cli.broker;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.service.internals.runtime.DirectoryLock;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * A one-node KRaft cluster on loopback. It keeps its data in one directory, and takes that up again
 * when it is restarted there. It creates no topic unasked.
 *
 * <p>Clients use the listener named {@code CLIENT}. The broker talks to itself over {@code
 * INTERNAL} and {@code CONTROLLER}, so the first can be given SASL or TLS on its own.
 */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int NODE = 1;

  private final KafkaRaftServer server;
  private final DirectoryLock lock;
  private final int port;

  private EmbeddedBroker(KafkaRaftServer server, DirectoryLock lock, int port) {
    this.server = server;
    this.lock = lock;
    this.port = port;
  }

  /**
   * Returns once the broker takes requests.
   *
   * @param port 0 for any free one
   * @throws RefusedException if the port or the directory is in use
   */
  public static EmbeddedBroker start(Path directory, int port) {
    return start(directory, port, Map.of());
  }

  /** As {@link #start(Path, int)}, with broker properties that override the built-in ones. */
  public static EmbeddedBroker start(Path directory, int port, Map<String, String> overrides) {
    Path logs = directory.toAbsolutePath().normalize().resolve("logs");
    if (logs.toString().contains(",")) {
      throw new RefusedException(
          "Kafka cannot keep data under %s, because the path has a comma. Choose another --data-dir."
              .formatted(logs.getParent()));
    }
    // Kafka has locks of its own, but it takes them late and may halt the JVM if it cannot.
    DirectoryLock lock = DirectoryLock.take(directory, "broker", "broker");
    try (LostMarkerGuard guard = new LostMarkerGuard(directory, HOST)) {
      BrokerPorts ports = BrokerPorts.find(HOST, port);
      Properties properties = properties(logs, ports);
      properties.putAll(overrides);
      KafkaRaftServer server = startServer(logs, properties);
      guard.savePort(ports.internal());
      return new EmbeddedBroker(server, lock, ports.client());
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  public int port() {
    return port;
  }

  public String bootstrapServers() {
    return HOST + ":" + port;
  }

  public KafkaSettings kafka() {
    return KafkaSettings.of(bootstrapServers());
  }

  @Override
  public synchronized void close() {
    if (lock.isHeld()) {
      try {
        server.shutdown();
        server.awaitShutdown();
      } finally {
        lock.close();
      }
    }
  }

  private static KafkaRaftServer startServer(Path logs, Properties properties) {
    KafkaRaftServer server = null;
    try {
      if (!Files.exists(logs.resolve("meta.properties"))) {
        format(logs);
      }
      server = new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
      server.startup();
      return server;
    } catch (Exception e) {
      if (server != null) {
        server.shutdown();
      }
      throw new UnavailableException(
          "The embedded broker did not start on " + logs + ": " + e.getMessage(), e);
    }
  }

  private static void format(Path logs) throws Exception {
    new Formatter()
        .setPrintStream(
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
        .setNodeId(NODE)
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName("CONTROLLER")
        .addDirectory(logs.toString())
        .setMetadataLogDirectory(logs.toString())
        .run();
  }

  private static Properties properties(Path logs, BrokerPorts ports) {
    String brokerListeners =
        "CLIENT://%s:%s,INTERNAL://%s:%s".formatted(HOST, ports.client(), HOST, ports.internal());
    String controller = HOST + ":" + ports.controller();
    Properties properties = new Properties();
    properties.put("process.roles", "broker,controller");
    properties.put("node.id", Integer.toString(NODE));
    properties.put("log.dirs", logs.toString());
    properties.put("listeners", brokerListeners + ",CONTROLLER://" + controller);
    properties.put("advertised.listeners", brokerListeners);
    properties.put(
        "listener.security.protocol.map",
        "CLIENT:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT");
    properties.put("inter.broker.listener.name", "INTERNAL");
    properties.put("controller.listener.names", "CONTROLLER");
    properties.put("controller.quorum.voters", NODE + "@" + controller);
    properties.put("auto.create.topics.enable", "false");

    // One node, started often: small internal topics, and no waiting for others to join.
    properties.put("offsets.topic.replication.factor", "1");
    properties.put("offsets.topic.num.partitions", "1");
    properties.put("transaction.state.log.replication.factor", "1");
    properties.put("transaction.state.log.min.isr", "1");
    properties.put("transaction.state.log.num.partitions", "1");
    properties.put("share.coordinator.state.topic.replication.factor", "1");
    properties.put("share.coordinator.state.topic.min.isr", "1");
    properties.put("group.initial.rebalance.delay.ms", "0");
    properties.put("group.streams.initial.rebalance.delay.ms", "0");
    properties.put("group.min.session.timeout.ms", "1000");
    properties.put("broker.heartbeat.interval.ms", "500");
    properties.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");

    // It shares its heap and cores with the processor. The cleaner alone would take 128 MiB.
    properties.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
    properties.put("log.segment.bytes", Integer.toString(128 << 20));
    properties.put("num.network.threads", "2");
    properties.put("num.io.threads", "4");
    properties.put("background.threads", "2");

    // By default a graph left stopped for a week would forget how far it had read.
    properties.put("offsets.retention.minutes", Integer.toString(Integer.MAX_VALUE));
    return properties;
  }
}

package io.pivotstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.UnavailableException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * Kafka as processes on loopback. One broker is {@code pivotstream broker}. Three or more are
 * Kafka's own server with {@code broker.properties}, and each also votes for the controller.
 */
final class Cluster implements AutoCloseable {
  private static final String HOST = "127.0.0.1:";

  private final Path directory;
  private final List<Integer> ports;
  private final List<Broker> brokers = new ArrayList<>();

  Cluster(Path directory, int size) throws Exception {
    if (size != 1 && size < 3) {
      throw new IllegalArgumentException("Use one broker, or three or more, not " + size + ".");
    }
    this.directory = directory;
    List<Integer> free = lastingPorts(2 * size);
    ports = free.subList(0, size);
    if (size == 1) {
      List<Object> arguments = List.of("broker", "--port", ports.get(0));
      Path dataDir = directory.resolve("kafka");
      brokers.add(new Broker(() -> Node.pivotstream(directory, "broker", dataDir, arguments)));
    } else {
      String clusterId = Uuid.randomUuid().toString();
      for (int id = 1; id <= size; id++) {
        brokers.add(member(clusterId, id, free.subList(size, 2 * size)));
      }
    }
  }

  int size() {
    return brokers.size();
  }

  /** By its node id, which counts from 1. */
  Broker broker(int id) {
    return brokers.get(id - 1);
  }

  /** For clients that outwait a restart. */
  KafkaSettings kafka() {
    int timeoutMs = (int) Fleet.TIMEOUT.toMillis();
    return KafkaSettings.of(
        Map.of(
            "bootstrap.servers", ports.stream().map(port -> HOST + port).collect(joining(",")),
            "default.api.timeout.ms", timeoutMs,
            "max.block.ms", timeoutMs,
            "delivery.timeout.ms", timeoutMs));
  }

  void start() {
    brokers.forEach(Broker::start);
    awaitBrokers();
  }

  /** Waits until every broker is registered and may lead. */
  void awaitBrokers() {
    await("every broker is up")
        .atMost(Fleet.TIMEOUT)
        .pollInSameThread()
        .ignoreException(UnavailableException.class)
        .until(
            () -> {
              supervise();
              try (Admin admin = kafka().connect()) {
                return admin.describeCluster().nodes().get().size() == size();
              }
            });
  }

  void supervise() {
    brokers.forEach(Broker::supervise);
  }

  /** Sends SIGKILL to all. */
  @Override
  public void close() {
    brokers.forEach(Broker::kill);
  }

  private Broker member(String clusterId, int id, List<Integer> controllerPorts) throws Exception {
    String name = "broker-" + id;
    Path logs = directory.resolve(name);
    Properties properties = new Properties();
    try (InputStream shared = Cluster.class.getResourceAsStream("broker.properties")) {
      properties.load(shared);
    }
    properties.put("node.id", Integer.toString(id));
    properties.put("log.dirs", logs.toString());
    properties.put(
        "listeners",
        "PLAINTEXT://%s,CONTROLLER://%s"
            .formatted(HOST + ports.get(id - 1), HOST + controllerPorts.get(id - 1)));
    properties.put(
        "controller.quorum.voters",
        IntStream.range(0, controllerPorts.size())
            .mapToObj(index -> (index + 1) + "@" + HOST + controllerPorts.get(index))
            .collect(joining(",")));
    Path file = directory.resolve(name + ".properties");
    try (Writer out = Files.newBufferedWriter(file)) {
      properties.store(out, null);
    }
    Formatter formatter = new Formatter().setClusterId(clusterId).setNodeId(id);
    formatter.setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    formatter.addDirectory(logs.toString()).setMetadataLogDirectory(logs.toString());
    formatter.setControllerListenerName("CONTROLLER").run();
    return new Broker(() -> Node.kafka(directory, name, logs, file));
  }

  /** Ports below those that the system hands out, so that they stay free while nobody listens. */
  private static List<Integer> lastingPorts(int count) {
    // Unseeded, so that tests that run side by side try different ports.
    IntStream candidates = new Random().ints(20_000, 30_000).distinct();
    return candidates.filter(Cluster::isFree).limit(count).boxed().toList();
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException taken) {
      return false;
    }
  }
}

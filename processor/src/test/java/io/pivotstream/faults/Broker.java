package io.pivotstream.faults;

import static org.awaitility.Awaitility.await;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.UnavailableException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** {@code pivotstream broker}, as a process that can be killed and started again. */
final class Broker implements AutoCloseable {
  private final Path directory;
  private final int port = lastingPort();
  private Node node;

  Broker(Path directory) {
    this.directory = directory;
  }

  /** For clients that outwait a restart. */
  KafkaSettings kafka() {
    int patience = (int) Fleet.PATIENCE.toMillis();
    return KafkaSettings.of(
        Map.of(
            "bootstrap.servers", "127.0.0.1:" + port,
            "default.api.timeout.ms", patience,
            "max.block.ms", patience,
            "delivery.timeout.ms", patience));
  }

  void start() {
    node =
        new Node(
            directory, "broker", directory.resolve("kafka"), List.of("broker", "--port", port));
    await()
        .atMost(Fleet.PATIENCE)
        .failFast("The broker has exited", () -> !node.launched().process().isAlive())
        .ignoreException(UnavailableException.class)
        .untilAsserted(() -> kafka().connect().close());
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    if (node != null) {
      node.close();
    }
  }

  /** A port below those that the system hands out, so that it stays free while nobody listens. */
  private static int lastingPort() {
    return new Random().ints(20_000, 30_000).filter(Broker::isFree).findFirst().orElseThrow();
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException taken) {
      return false;
    }
  }
}

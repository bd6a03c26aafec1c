package io.pivotstream.cli.broker;

import io.pivotstream.client.RefusedException;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Three ports that were free a moment ago. Kafka binds them only seconds later, so they are chosen
 * below the range from which the system hands ports to other sockets.
 */
record BrokerPorts(int client, int internal, int controller) {
  private static final int LOWEST = 20_000;
  private static final int LOWEST_EPHEMERAL = 32_768;
  private static final int ATTEMPTS = 100;

  /** {@code clientPort} is 0 for any. */
  static BrokerPorts find(String host, int clientPort) {
    try (ServerSocket client = clientPort == 0 ? listen(host) : listen(host, clientPort);
        ServerSocket internal = listen(host);
        ServerSocket controller = listen(host)) {
      return new BrokerPorts(
          client.getLocalPort(), internal.getLocalPort(), controller.getLocalPort());
    } catch (IOException e) {
      throw new RefusedException(
          ("The embedded broker cannot listen on port %s: %s. Choose another port, or reach the"
                  + " broker that is already there with --bootstrap-servers %s:%s.")
              .formatted(clientPort, e.getMessage(), host, clientPort),
          e);
    }
  }

  private static ServerSocket listen(String host) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return listen(host, ThreadLocalRandom.current().nextInt(LOWEST, LOWEST_EPHEMERAL));
      } catch (BindException taken) {
        if (attempt == ATTEMPTS) {
          throw taken;
        }
      }
    }
  }

  private static ServerSocket listen(String host, int port) throws IOException {
    return new ServerSocket(port, 0, InetAddress.getAllByName(host)[0]);
  }
}

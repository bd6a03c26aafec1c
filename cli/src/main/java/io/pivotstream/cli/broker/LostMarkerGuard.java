package io.pivotstream.cli.broker;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a restarting broker from dropping transaction markers. Until the broker is up, it listens
 * on the port where the broker last talked to itself, and never answers.
 *
 * <p>A broker that was killed in the midst of a commit sends that commit's markers to its former
 * port until its old registration expires. Each refused attempt looks up the partitions' leaders
 * anew, and for a moment they have none. Kafka 4.4.0 takes that to mean that they were deleted and
 * drops the markers, which leaves the transaction open for ever. An attempt that gets no answer
 * waits instead, until the partitions have their leader back.
 */
final class LostMarkerGuard implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LostMarkerGuard.class);

  private final Path file;
  private final @Nullable ServerSocket socket;

  LostMarkerGuard(Path directory, String host) {
    file = directory.resolve("internal.port");
    socket = Files.exists(file) ? listen(file, host) : null;
  }

  /** Notes the port for the next start. */
  void savePort(int port) {
    try {
      Files.writeString(file, Integer.toString(port));
    } catch (IOException e) {
      LOG.debug("Cannot write {}", file, e);
    }
  }

  @Override
  public void close() {
    Utils.closeQuietly(socket, "the broker's former port");
  }

  private static @Nullable ServerSocket listen(Path file, String host) {
    try {
      int port = Integer.parseInt(Files.readString(file));
      return new ServerSocket(port, 0, InetAddress.getAllByName(host)[0]);
    } catch (IOException | IllegalArgumentException e) {
      LOG.debug("Cannot listen on the port in {}", file, e);
      return null;
    }
  }
}

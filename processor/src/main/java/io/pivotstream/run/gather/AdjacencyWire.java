package io.pivotstream.run.gather;

import io.pivotstream.client.RefusedException;
import io.pivotstream.topology.cuts.Adjacency;
import io.pivotstream.topology.cuts.CutUnavailableException;
import io.pivotstream.topology.cuts.SealedPages;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/**
 * A partition's {@link Adjacency} over HTTP. The body is its frames, each after its length in four
 * bytes. 503 means ask again; 410 means that the cut is given up, and the next must be numbered
 * above the header {@link #PASSED_BY}.
 */
public final class AdjacencyWire {
  public static final String PASSED_BY = "Pivotstream-Passed-By";

  private static final int CONNECT_MILLIS = 3_000;
  private static final Duration READ_TIMEOUT = Duration.ofSeconds(15);

  private final @Nullable String token;

  AdjacencyWire(@Nullable String token) {
    this.token = token;
  }

  /** The root of an instance's HTTP API. */
  public static URI address(HostInfo instance) {
    String host = instance.host();
    boolean bareIpv6 = host.contains(":") && !host.startsWith("[");
    return URI.create("http://" + (bareIpv6 ? "[" + host + "]" : host) + ":" + instance.port());
  }

  public static void write(SealedPages pages, long[] vertices, OutputStream body)
      throws IOException {
    DataOutputStream out = new DataOutputStream(body);
    pages.send(
        vertices,
        frame -> {
          out.writeInt(frame.remaining());
          out.write(frame.array(), frame.arrayOffset() + frame.position(), frame.remaining());
        });
  }

  /** Uses the older of the JDK's clients, since only that one times out in the midst of a body. */
  HttpURLConnection open(HostInfo instance, String target, Duration readTimeout)
      throws IOException {
    URI uri = URI.create(address(instance) + target);
    HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    connection.setConnectTimeout((int) Math.min(CONNECT_MILLIS, readTimeout.toMillis()));
    connection.setReadTimeout((int) readTimeout.toMillis());
    connection.setInstanceFollowRedirects(false);
    if (token != null) {
      connection.setRequestProperty("Authorization", "Bearer " + token);
    }
    return connection;
  }

  /** With no {@code vertices}, it asks for all. */
  void fetch(HostInfo owner, int partition, long cut, long[] vertices, Consumer<ByteBuffer> frames)
      throws CutUnavailableException {
    URI root = address(owner);
    String only = Arrays.stream(vertices).mapToObj(Long::toString).collect(Collectors.joining(","));
    String target =
        "/internal/partitions/"
            + partition
            + "/adjacency?run="
            + cut
            + (only.isEmpty() ? "" : "&vertices=" + only);
    HttpURLConnection connection = null;
    try {
      connection = open(owner, target, READ_TIMEOUT);
      checkStatus(connection, root);
      read(new DataInputStream(connection.getInputStream()), frames);
    } catch (IOException e) {
      throw new CutUnavailableException(
          root + " did not answer (" + e + "). Check that instance's --advertise", 0);
    } finally {
      if (connection != null) {
        connection.disconnect();
      }
    }
  }

  private static void checkStatus(HttpURLConnection connection, URI root)
      throws IOException, CutUnavailableException {
    int status = connection.getResponseCode();
    switch (status) {
      case HttpURLConnection.HTTP_OK -> {}
      case HttpURLConnection.HTTP_UNAUTHORIZED ->
          throw new RefusedException(
              "The instance at %s refuses this one's token. Give all the same PIVOTSTREAM_TOKEN."
                  .formatted(root));
      case HttpURLConnection.HTTP_GONE ->
          throw new CutUnavailableException(
              "it has given up the cut", connection.getHeaderFieldLong(PASSED_BY, 0));
      case HttpURLConnection.HTTP_UNAVAILABLE ->
          throw new CutUnavailableException(root + " is restoring it or has not sealed it yet", 0);
      default -> throw new CutUnavailableException(root + " answered with status " + status, 0);
    }
  }

  private static void read(DataInputStream in, Consumer<ByteBuffer> frames) throws IOException {
    byte[] frame;
    do {
      int length = in.readInt();
      frame = in.readNBytes(Math.max(length, 0));
      if (frame.length != length) {
        throw new EOFException("the answer broke off");
      }
      frames.accept(ByteBuffer.wrap(frame));
    } while (!Adjacency.isEnd(frame));
  }
}

package io.pivotstream.http.requests;

import io.javalin.http.Context;
import io.pivotstream.http.Route;
import io.pivotstream.run.gather.AdjacencyWire;
import io.pivotstream.run.gather.Peers;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.apache.kafka.streams.state.HostInfo;

/** Passes a query on to the coordinator, which alone holds the gathered graph. */
public final class CoordinatorProxy {
  /** Marks a query that has been passed on once, so that it is not passed on again. */
  public static final String FORWARDED = "Pivotstream-Forwarded";

  private static final int MOST_CALLS = 64;

  /** Longer than the coordinator waits for the graph and then takes to index it. */
  private static final Duration READ_TIMEOUT = Duration.ofSeconds(20);

  private final Peers peers;

  /** A coordinator that hangs must not take all the threads, which gathers and probes need too. */
  private final Semaphore calls = new Semaphore(MOST_CALLS);

  public CoordinatorProxy(Peers peers) {
    this.peers = peers;
  }

  public void forward(Route route, Context context) {
    String target = Parameters.of(context).target(route);
    HostInfo coordinator =
        peers
            .coordinator()
            .filter(owner -> !peers.isSelf(owner) && context.header(FORWARDED) == null)
            .orElseThrow(
                () -> Problem.unavailable("The instances are starting or rebalancing. Ask again."));
    URI root = AdjacencyWire.address(coordinator);
    if (!calls.tryAcquire()) {
      throw Problem.unavailable(
          "Too many queries are waiting for the coordinator at " + root + ". Ask again.");
    }
    try {
      HttpURLConnection call = peers.open(coordinator, target, READ_TIMEOUT);
      call.setRequestProperty(FORWARDED, "1");
      relay(call, root, context);
    } catch (IOException e) {
      throw Problem.unavailable(
          "The coordinator at %s did not answer (%s). If that lasts, check its --advertise."
              .formatted(root, e.getMessage()));
    } finally {
      calls.release();
    }
  }

  private static void relay(HttpURLConnection call, URI root, Context context) throws IOException {
    int status = call.getResponseCode();
    byte[] body;
    try (InputStream in = status < 400 ? call.getInputStream() : call.getErrorStream()) {
      body = in == null ? new byte[0] : in.readAllBytes();
    }
    if (status == 401 || status == 403) {
      throw new Problem(
          502,
          "The coordinator at %s refuses this instance. Give all the same PIVOTSTREAM_TOKEN."
              .formatted(root));
    }
    String type = String.valueOf(call.getContentType());
    if (!type.matches("application/(problem\\+)?json.*")) {
      throw new Problem(502, root + " is not a pivotstream instance. Check its --advertise.");
    }
    if (body.length < call.getContentLengthLong()) {
      throw new EOFException("its answer broke off");
    }
    String retryAfter = call.getHeaderField("Retry-After");
    if (retryAfter != null) {
      context.header("Retry-After", retryAfter);
    }
    Replies.bytes(context, status, type, body);
  }
}

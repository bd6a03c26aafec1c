package io.pivotstream.run.live;

import io.pivotstream.run.gather.Peers;
import io.pivotstream.topology.recent.ChangeQuery;
import io.pivotstream.topology.recent.ChangeSlice;
import io.pivotstream.topology.recent.RecentChanges;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.streams.state.HostInfo;

/**
 * Asks any instance's {@link RecentChanges}, over HTTP if it is another's. A request with {@code
 * wait} is answered with 204 if no news came in that many milliseconds, and never with changes.
 */
final class ChangeWire {
  /** An instance that hangs must not hold up the changes of the others for long. */
  private static final Duration READ_TIMEOUT = Duration.ofSeconds(2);

  private final Peers peers;
  private final RecentChanges own;

  ChangeWire(Peers peers, RecentChanges own) {
    this.peers = peers;
    this.own = own;
  }

  boolean await(HostInfo owner, List<ChangeQuery> queries, Duration timeout)
      throws IOException, InterruptedException {
    return peers.isSelf(owner)
        ? own.await(queries, timeout)
        : get(owner, queries, "wait=" + timeout.toMillis(), READ_TIMEOUT.plus(timeout)).length > 0;
  }

  List<ChangeSlice> read(HostInfo owner, List<ChangeQuery> queries, int limit) throws IOException {
    return peers.isSelf(owner)
        ? own.read(queries, limit)
        : ChangeSlice.fromBytes(get(owner, queries, "limit=" + limit, READ_TIMEOUT));
  }

  private byte[] get(HostInfo owner, List<ChangeQuery> queries, String option, Duration readTimeout)
      throws IOException {
    HttpURLConnection call =
        peers.open(
            owner,
            "/internal/changes?of=" + ChangeQuery.toText(queries) + "&" + option,
            readTimeout);
    int status = call.getResponseCode();
    if (status != HttpURLConnection.HTTP_OK && status != HttpURLConnection.HTTP_NO_CONTENT) {
      call.disconnect();
      throw new IOException(
          switch (status) {
            case HttpURLConnection.HTTP_NOT_FOUND, HttpURLConnection.HTTP_CONFLICT ->
                "it was not started with --continuous";
            case HttpURLConnection.HTTP_UNAUTHORIZED -> "it has another PIVOTSTREAM_TOKEN";
            default -> "it answered with status " + status;
          });
    }
    try (InputStream in = call.getInputStream()) {
      byte[] body = in.readAllBytes();
      if (body.length < call.getContentLengthLong()) {
        throw new EOFException("its answer broke off");
      }
      return body;
    }
  }
}

package io.pivotstream.http;

import io.javalin.http.Context;
import io.pivotstream.http.requests.Parameters;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.http.requests.Replies;
import io.pivotstream.input.Excerpt;
import io.pivotstream.run.gather.AdjacencyWire;
import io.pivotstream.topology.cuts.CutUnavailableException;
import io.pivotstream.topology.cuts.SealedPages;
import io.pivotstream.topology.recent.ChangeQuery;
import io.pivotstream.topology.recent.ChangeSlice;
import io.pivotstream.topology.recent.RecentChanges;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.server.Request;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers the coordinator, which asks each instance for its sealed pages and its latest changes.
 */
final class PeerRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(PeerRoutes.class);

  private final InstanceParts parts;

  PeerRoutes(InstanceParts parts) {
    this.parts = parts;
  }

  /** The server's side of {@link AdjacencyWire}. */
  void adjacency(Context context) {
    String partition = context.pathParam("n");
    String cut = Parameters.of(context).text("run");
    if (!partition.matches("\\d{1,9}")
        || Integer.parseInt(partition) >= parts.graphAdmin().settings().partitions()) {
      throw Problem.notFound("There is no partition " + Excerpt.quote(partition) + ".");
    }
    if (!cut.matches("\\d{1,18}")) {
      throw Problem.badRequest("\"run\" must be the number of a cut.");
    }
    long[] vertices = fingerprints(Parameters.of(context).text("vertices"));
    try (SealedPages pages =
        parts.peers().openLocal(Integer.parseInt(partition), Long.parseLong(cut))) {
      context.contentType("application/octet-stream");
      AdjacencyWire.write(pages, vertices, context.res().getOutputStream());
    } catch (CutUnavailableException e) {
      context.header(AdjacencyWire.PASSED_BY, Long.toString(e.passedBy()));
      throw new Problem(
          e.passedBy() == 0 ? 503 : 410, "The partition cannot be read: " + e.getMessage() + ".");
    } catch (InvalidStateStoreException | IOException e) {
      LOG.debug("Partition {} broke off", partition, e);
      breakOff(context, e);
    } catch (RuntimeException e) {
      LOG.error("Cannot read partition {}", partition, e);
      breakOff(context, e);
    }
  }

  /** The server's side of {@code ChangeFeed}. */
  void changes(Context context) throws InterruptedException {
    Parameters query = Parameters.of(context);
    List<ChangeQuery> routers = ChangeQuery.parse(query.text("of"));
    if (routers.isEmpty()) {
      throw Problem.badRequest("\"of\" must list routers, each as router:from:below.");
    }
    RecentChanges recent = parts.recentChanges();
    if (!recent.isKept()) {
      throw new Problem(409, "This instance was not started with --continuous.");
    }
    Duration wait = Duration.ofMillis(query.number("wait", 0, 0, 5_000));
    if (wait.isZero() || recent.await(routers, wait)) {
      int limit = query.number("limit", 1, 1, Integer.MAX_VALUE);
      List<ChangeSlice> slices = wait.isZero() ? recent.read(routers, limit) : List.of();
      Replies.bytes(context, 200, "application/octet-stream", ChangeSlice.toBytes(slices));
    } else {
      context.status(204);
    }
  }

  private static long[] fingerprints(String text) {
    try {
      return text.isEmpty()
          ? new long[0]
          : Stream.of(text.split(",", -1)).mapToLong(Long::parseLong).toArray();
    } catch (NumberFormatException e) {
      throw Problem.badRequest("\"vertices\" must be fingerprints with commas between.");
    }
  }

  /** Drops the connection, so that what has been sent cannot pass for the whole. */
  private static void breakOff(Context context, Exception cause) {
    Request request = ServletContextRequest.getServletContextRequest(context.req());
    request.getConnectionMetaData().getConnection().getEndPoint().close(cause);
  }
}

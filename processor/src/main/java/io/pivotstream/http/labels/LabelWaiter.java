package io.pivotstream.http.labels;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.http.InstanceParts;
import io.pivotstream.http.Route;
import io.pivotstream.http.requests.Parameters;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.http.requests.Replies;
import io.pivotstream.http.requests.RequestBody;
import io.pivotstream.run.PublishedGraph;
import io.pivotstream.schemas.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/**
 * Serves {@code wait=true} on the routes that write edges and rules. It asks the coordinator,
 * wherever that is or moves to, for the labels of some vertices once they cover some offsets.
 */
public final class LabelWaiter {
  private static final int MOST_WAITERS = 64;
  private static final int MOST_VERTICES = 10_000;

  /** One request to a coordinator waits this long, in case another takes over. */
  private static final Duration TURN = Duration.ofSeconds(1);

  private static final Duration READ_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration RETRY_BACKOFF = Duration.ofMillis(50);

  /** The offsets are the first that need not be covered. */
  record Query(
      Map<Integer, Long> edgeOffsets,
      @Nullable String rulesTopicId,
      long ruleOffset,
      List<String> vertices) {
    Query {
      edgeOffsets = Map.copyOf(edgeOffsets);
      vertices = List.copyOf(vertices);
    }

    boolean coveredBy(PublishedGraph published) {
      return published.coversEdges(edgeOffsets) && published.coversRules(rulesTopicId, ruleOffset);
    }
  }

  private final InstanceParts parts;

  /** Each request that waits holds a thread. */
  private final Semaphore waiters = new Semaphore(MOST_WAITERS);

  public LabelWaiter(InstanceParts parts) {
    this.parts = parts;
  }

  /** Call it before anything is written. Without {@code --continuous} no request waits. */
  public Request begin(Context context) {
    Parameters query = parts.isContinuous() ? Parameters.of(context) : new Parameters(Map.of());
    Duration timeout = Duration.ofSeconds(query.number("timeout", 30, 0, 3600));
    if (query.flag("wait") && !waiters.tryAcquire()) {
      throw Problem.unavailable("Too many requests are waiting for labels. Ask without wait=true.");
    }
    return new Request(context, query.flag("wait") ? timeout : null);
  }

  /** The coordinator's side: 200 with the labels, or 204 if they do not cover the query yet. */
  public void answerPeer(Context context) throws IOException, InterruptedException {
    Query query;
    try (RequestBody body = RequestBody.of(context)) {
      query = Json.read(body.readAll(), Query.class);
    } catch (SerializationException e) {
      throw Problem.badRequest("The body needs edgeOffsets, ruleOffset and vertices.");
    }
    Optional<ObjectNode> answer =
        parts.coordinator().isCoordinating() ? askHere(query, TURN) : Optional.empty();
    answer.ifPresentOrElse(labels -> Replies.json(context, 200, labels), () -> context.status(204));
  }

  private Optional<ObjectNode> await(Query query, Duration timeout) throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (true) {
      Duration left = Duration.ofNanos(Math.min(TURN.toNanos(), deadline - System.nanoTime()));
      Optional<ObjectNode> answer =
          parts.coordinator().isCoordinating() ? askHere(query, left) : askElsewhere(query);
      if (answer.isPresent() || System.nanoTime() - deadline >= 0) {
        return answer;
      }
      Thread.sleep(RETRY_BACKOFF.toMillis());
    }
  }

  private Optional<ObjectNode> askHere(Query query, Duration timeout) throws InterruptedException {
    try {
      return parts
          .coordinator()
          .readWhen(query::coveredBy, timeout, published -> labels(published, query.vertices()));
    } catch (UnavailableException e) {
      return Optional.empty(); // What was written stands, so the client must not be told to retry.
    }
  }

  private Optional<ObjectNode> askElsewhere(Query query) {
    HostInfo coordinator = parts.peers().coordinator().orElse(null);
    if (coordinator == null || parts.peers().isSelf(coordinator)) {
      return Optional.empty();
    }
    try {
      HttpURLConnection call =
          parts.peers().open(coordinator, Route.COVERING_LABELS.path, READ_TIMEOUT);
      call.setDoOutput(true);
      call.setRequestProperty("Content-Type", "application/json");
      try (OutputStream out = call.getOutputStream()) {
        out.write(Json.write(query));
      }
      try (InputStream in = call.getInputStream()) {
        byte[] body = in.readAllBytes();
        return body.length == 0 ? Optional.empty() : Optional.of(Json.read(body, ObjectNode.class));
      }
    } catch (IOException | SerializationException e) {
      return Optional.empty(); // It is stopping, and another will take over.
    }
  }

  private static ObjectNode labels(PublishedGraph published, List<String> vertices) {
    ResidentGraph graph = published.graph();
    ObjectNode answer = JsonNodeFactory.instance.objectNode().put("run", published.run());
    ObjectNode labels = answer.putObject("labels");
    for (String id : vertices) {
      int vertex = graph.find(id);
      if (vertex != ResidentGraph.NONE && graph.isLabelled(vertex)) {
        labels.put(id, Labelling.clusterId(graph.clusters().id(graph.clusters().of(vertex))));
      } else {
        labels.putNull(id);
      }
    }
    return answer;
  }

  /** One request that writes, whether or not it waits. */
  public final class Request implements AutoCloseable {
    private final Context context;
    private final @Nullable Duration timeout;
    private final Set<String> vertices = new LinkedHashSet<>();

    private Request(Context context, @Nullable Duration timeout) {
      this.context = context;
      this.timeout = timeout;
    }

    public boolean waits() {
      return timeout != null;
    }

    /** Notes two vertices that the request names, before anything is written. */
    public void name(String u, String v) {
      if (waits()) {
        vertices.add(u);
        vertices.add(v);
      }
      if (vertices.size() > MOST_VERTICES) {
        throw Problem.tooLarge(
            "A request with wait=true may name 10,000 vertices. Send it in parts, or without. Nothing was taken.");
      }
    }

    /** Answers with the receipt for what was written below these offsets of the edges topic. */
    public void answerEdges(Object receipt, Map<Integer, Long> ends) throws InterruptedException {
      answer(receipt, new Query(ends, null, 0, List.copyOf(vertices)));
    }

    /** The same for the rules topic with this id. */
    public void answerRules(Object receipt, @Nullable String topicId, Map<Integer, Long> ends)
        throws InterruptedException {
      answer(
          receipt, new Query(Map.of(), topicId, ends.getOrDefault(0, 0L), List.copyOf(vertices)));
    }

    @Override
    public void close() {
      if (waits()) {
        waiters.release();
      }
    }

    /** If the labels do not come in time, the status is 202: what was written still stands. */
    private void answer(Object receipt, Query query) throws InterruptedException {
      if (timeout == null) {
        Replies.json(context, 200, receipt);
        return;
      }
      ObjectNode answer = Json.read(Json.write(receipt), ObjectNode.class);
      Optional<ObjectNode> labels = await(query, timeout);
      labels.ifPresent(answer::setAll);
      Replies.json(context, labels.isPresent() ? 200 : 202, answer);
    }
  }
}

package io.pivotstream.http.edges;

import io.javalin.http.Context;
import io.pivotstream.client.EdgeSender;
import io.pivotstream.http.InstanceParts;
import io.pivotstream.http.labels.LabelWaiter;
import io.pivotstream.http.requests.MessageSplitter;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.http.requests.ProducerPool;
import io.pivotstream.http.requests.RequestBody;
import io.pivotstream.http.requests.RequestLimiter;
import io.pivotstream.input.ChangeSink;
import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.ScorePolicy;
import java.io.IOException;
import java.util.Map;

/** Takes edge changes over HTTP, all of a request or none of it. */
public final class EdgeRoutes {
  record Receipt(int accepted) {}

  private final InstanceParts parts;
  private final RequestLimiter limiter;
  private final ProducerPool producers;
  private final LabelWaiter labels;

  public EdgeRoutes(
      InstanceParts parts, RequestLimiter limiter, ProducerPool producers, LabelWaiter labels) {
    this.parts = parts;
    this.limiter = limiter;
    this.producers = producers;
    this.labels = labels;
  }

  public void send(Context context) throws IOException, InterruptedException {
    String topic = parts.graphAdmin().topics().edges();
    if (parts.input().format() == InputFormat.DEBEZIUM) {
      throw new Problem(
          409,
          "This graph reads Debezium's events from \"%s\". Change the source table instead."
              .formatted(topic));
    }
    RequestBody.checkHeaders(context);
    try (LabelWaiter.Request request = labels.begin(context)) {
      Receipt receipt;
      Map<Integer, Long> ends = Map.of();
      try (RequestLimiter.Permit permit = limiter.enter();
          RequestBody body = RequestBody.of(context);
          ChangeBuffer changes = new ChangeBuffer()) {
        parse(body, parts.graphAdmin().settings().scores(), changes);
        if (request.waits()) {
          changes.forEach(change -> request.name(change.u(), change.v()));
        }
        if (changes.count() > 0) {
          ends =
              producers.write(
                  topic,
                  records ->
                      changes.forEach(
                          change ->
                              records.add(
                                  EdgeSender.key(change),
                                  EdgeSender.value(change, parts.input().columns()))));
        }
        receipt = new Receipt(changes.count());
      }
      request.answerEdges(receipt, ends);
    }
  }

  public static void parse(RequestBody body, ScorePolicy scores, ChangeSink changes) {
    EdgeParser parser = EdgeParser.jsonForForwarding(scores);
    MessageSplitter messages = new MessageSplitter(body);
    try {
      for (byte[] message = messages.next(); message != null; message = messages.next()) {
        parser.parse(message, changes);
      }
    } catch (MalformedException e) {
      throw Problem.badRequest(messages.where() + ": " + e.reason() + ". No change was taken.");
    }
  }
}

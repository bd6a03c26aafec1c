package io.pivotstream.http;

import io.javalin.http.Context;
import io.pivotstream.client.EdgeSender;
import io.pivotstream.input.ChangeSink;
import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.MalformedException;
import io.pivotstream.schemas.Json;
import java.io.IOException;

/** Takes edge changes over HTTP, all of a request or none of it. */
final class EdgeRoutes {
  record Receipt(int accepted) {}

  private final Backend backend;
  private final Admission admission;
  private final Outlet outlet;

  EdgeRoutes(Backend backend, Admission admission, Outlet outlet) {
    this.backend = backend;
    this.admission = admission;
    this.outlet = outlet;
  }

  void send(Context context) throws IOException, InterruptedException {
    String topic = backend.deployment().topics().edges();
    if (backend.input() == InputFormat.DEBEZIUM) {
      throw new Problem(
          409,
          "This graph reads Debezium's events from \"%s\". Change the source table instead."
              .formatted(topic));
    }
    Body.checkHeaders(context);
    try (Admission.Turn turn = admission.enter();
        Body body = Body.of(context);
        Spool changes = new Spool()) {
      parse(body, changes);
      if (changes.count() > 0) {
        outlet.write(
            topic,
            records ->
                changes.forEach(change -> records.add(EdgeSender.key(change), Json.write(change))));
      }
      Replies.json(context, 200, new Receipt(changes.count()));
    }
  }

  static void parse(Body body, ChangeSink changes) {
    EdgeParser parser = EdgeParser.json();
    Messages messages = new Messages(body);
    try {
      for (byte[] message = messages.next(); message != null; message = messages.next()) {
        parser.parse(message, changes);
      }
    } catch (MalformedException e) {
      throw Problem.badRequest(messages.where() + ": " + e.reason() + ". No change was taken.");
    }
  }
}

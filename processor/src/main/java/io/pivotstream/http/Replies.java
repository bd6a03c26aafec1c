package io.pivotstream.http;

import io.javalin.http.Context;
import io.pivotstream.schemas.Json;

/** Writes a successful answer. */
final class Replies {
  private Replies() {}

  /** The body is a record, whose null fields are left out. */
  static void json(Context context, int status, Object body) {
    bytes(context, status, "application/json", Json.write(body));
  }

  static void bytes(Context context, int status, String type, byte[] body) {
    context.res().setContentLength(body.length);
    context.status(status).contentType(type).result(body);
  }
}

package io.pivotstream.http.requests;

import io.javalin.http.Context;
import io.pivotstream.schemas.Json;
import java.util.Arrays;

/** Writes a successful answer. */
public final class Replies {
  private Replies() {}

  /** The body is a record, whose null fields are left out. */
  public static void json(Context context, int status, Object body) {
    bytes(context, status, "application/json", line(body));
  }

  /** JSON with a line end, so that a shell's prompt does not follow it on the same line. */
  static byte[] line(Object body) {
    byte[] json = Json.write(body);
    byte[] line = Arrays.copyOf(json, json.length + 1);
    line[json.length] = '\n';
    return line;
  }

  public static void bytes(Context context, int status, String type, byte[] body) {
    context.res().setContentLength(body.length);
    context.status(status).contentType(type).result(body);
  }
}

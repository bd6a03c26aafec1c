package io.pivotstream.http;

import io.javalin.http.Context;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.http.requests.Replies;
import io.pivotstream.input.Excerpt;
import io.pivotstream.schemas.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the inspector's files and the schemas from the class path. */
final class StaticFiles {
  private static final Pattern NAME = Pattern.compile("[a-z]+(?:[.-][a-z]+)*\\.([a-z]+)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "svg", "image/svg+xml",
          "json", "application/json");

  private StaticFiles() {}

  static void page(Context context) throws IOException {
    send(context, StaticFiles.class, "inspector/", "index.html");
  }

  static void pageFile(Context context) throws IOException {
    send(context, StaticFiles.class, "inspector/", context.pathParam("file"));
  }

  static void schema(Context context) throws IOException {
    send(context, Json.class, "", context.pathParam("file"));
  }

  private static void send(Context context, Class<?> beside, String folder, String name)
      throws IOException {
    Matcher plainName = NAME.matcher(name);
    String type = name.length() < 100 && plainName.matches() ? TYPES.get(plainName.group(1)) : null;
    try (InputStream file = type == null ? null : beside.getResourceAsStream(folder + name)) {
      if (type == null || file == null) {
        throw Problem.notFound("There is no file " + Excerpt.quote(name) + ".");
      }
      Replies.bytes(context, 200, type, file.readAllBytes());
    }
  }
}

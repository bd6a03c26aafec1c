package io.pivotstream.http.requests;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.pivotstream.http.Route;
import io.pivotstream.input.Excerpt;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A request's parameters, with the path's {@code {id}} among them.
 *
 * <p>Browsers and proxies rewrite the segments {@code .} and {@code ..} however they are encoded,
 * and Jetty refuses {@code %00} in a path. So {@code ?id=} takes the place of the path's id.
 */
public record Parameters(Map<String, String> values) {
  private static final String ID = "id";

  public static Parameters of(Context context) {
    Map<String, String> values = new HashMap<>();
    String query = context.queryString();
    for (String pair : query == null ? new String[0] : query.split("&", -1)) {
      int equals = pair.indexOf('=');
      values.put(
          decode(equals < 0 ? pair : pair.substring(0, equals)),
          equals < 0 ? "" : decode(pair.substring(equals + 1)));
    }
    String id = context.pathParamMap().get(ID);
    if (id != null) {
      values.putIfAbsent(ID, id);
    }
    return new Parameters(values);
  }

  /** The path and query that ask another instance the same. */
  String target(Route route) {
    StringJoiner target = new StringJoiner("&", route.path.replace("{id}", "-") + "?", "");
    values.forEach((name, value) -> target.add(encode(name) + "=" + encode(value)));
    return target.toString();
  }

  /** The path at which a route answers for an id, with any client. */
  public static String location(Route route, String id) {
    return id.equals(".") || id.equals("..") || id.indexOf(0) >= 0
        ? new Parameters(Map.of(ID, id)).target(route)
        : route.path.replace("{id}", encode(id));
  }

  public String id() {
    return text(ID);
  }

  /** Empty if it is absent. */
  public String text(String name) {
    return values.getOrDefault(name, "");
  }

  public boolean flag(String name) {
    return switch (values.getOrDefault(name, "false")) {
      case "true", "" -> true;
      case "false" -> false;
      default -> throw invalid(name, "true or false");
    };
  }

  /** One of these words, or null if it is absent. */
  public @Nullable String choice(String name, String... words) {
    String word = values.get(name);
    if (word != null && !List.of(words).contains(word)) {
      throw invalid(name, String.join(" or ", words));
    }
    return word;
  }

  public int number(String name, int fallback, int least, int most) {
    if (!values.containsKey(name)) {
      return fallback;
    }
    long number = text(name).matches("\\d{1,10}") ? Long.parseLong(text(name)) : -1;
    if (number < least || number > most) {
      throw invalid(name, "a whole number from " + least + " to " + most);
    }
    return (int) number;
  }

  public Paging paging() {
    return new Paging(number("offset", 0, 0, Integer.MAX_VALUE), number("limit", 100, 1, 1000));
  }

  private Problem invalid(String name, String expected) {
    return Problem.badRequest(
        "\"%s\" must be %s, not %s.".formatted(name, expected, Excerpt.quote(text(name))));
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      throw Problem.badRequest(
          Excerpt.quote(text) + " in the query is not percent-encoded. Write % as %25.");
    }
  }
}

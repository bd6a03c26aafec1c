package io.pivotstream.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.pivotstream.clustering.Options;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a record of the control topic. A field that is null counts as absent. */
public final class CommandParser {
  private enum Verb {
    CLUSTER
  }

  private @Nullable Verb verb;
  private @Nullable String id;
  private @Nullable Method method;
  private @Nullable Effort effort;
  private @Nullable Boolean fresh;
  private @Nullable Double threshold;
  private @Nullable Double missing;
  private @Nullable String distinctSources;

  private CommandParser() {}

  public static Command parse(byte @Nullable [] value) throws MalformedException {
    return parse(value, true);
  }

  /** For where nothing else could be meant, so that {@code command} may be left out. */
  public static Command parseOptions(byte[] value) throws MalformedException {
    return parse(value, false);
  }

  private static Command parse(byte @Nullable [] value, boolean needsVerb)
      throws MalformedException {
    CommandParser fields = new CommandParser();
    StrictJson.readRecord(value, fields::read);
    if (needsVerb && fields.verb == null) {
      throw new MalformedException("\"command\" is missing. Send {\"command\":\"cluster\"}.");
    }
    try {
      Options.DEFAULT
          .withPrices(fields.threshold, fields.missing)
          .withDistinctSources(fields.distinctSources);
    } catch (IllegalArgumentException e) {
      throw new MalformedException(String.valueOf(e.getMessage()));
    }
    return new Command(
        fields.id,
        fields.method,
        fields.effort,
        Boolean.TRUE.equals(fields.fresh),
        fields.threshold,
        fields.missing,
        fields.distinctSources);
  }

  /** An array of names stands for the same names with commas between. */
  private static String sources(String field, JsonParser json)
      throws IOException, MalformedException {
    if (json.currentToken() != JsonToken.START_ARRAY) {
      return StrictJson.text(field, json);
    }
    List<String> names = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      String name = StrictJson.text(field, json);
      if (name.contains(",")) {
        throw new MalformedException(
            "the source " + Excerpt.quote(name) + " has a comma in its name. Use \"all\".");
      }
      names.add(name);
    }
    return String.join(",", names);
  }

  private void read(String name, JsonParser json) throws IOException, MalformedException {
    if (json.currentToken() == JsonToken.VALUE_NULL) {
      return;
    }
    switch (name) {
      case "command" -> {
        StrictJson.checkFirst(name, verb);
        verb = StrictJson.choice(name, Verb.values(), json);
      }
      case "id" -> {
        StrictJson.checkFirst(name, id);
        id = StrictJson.id(name, json);
      }
      case "method" -> {
        StrictJson.checkFirst(name, method);
        method = StrictJson.choice(name, Method.values(), json);
      }
      case "effort" -> {
        StrictJson.checkFirst(name, effort);
        effort = StrictJson.choice(name, Effort.values(), json);
      }
      case "fresh" -> {
        StrictJson.checkFirst(name, fresh);
        if (!json.currentToken().isBoolean()) {
          throw StrictJson.wrongType(name, "true or false", json);
        }
        fresh = json.getBooleanValue();
      }
      case "threshold" -> {
        StrictJson.checkFirst(name, threshold);
        threshold = StrictJson.number(name, json);
      }
      case "missing" -> {
        StrictJson.checkFirst(name, missing);
        missing = StrictJson.number(name, json);
      }
      case "distinctSources" -> {
        StrictJson.checkFirst(name, distinctSources);
        distinctSources = sources(name, json);
      }
      default -> {}
    }
  }
}

package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads Debezium's change events, with or without Kafka Connect's {@code schema} and {@code
 * payload} wrapper. A row is an edge unless one of its ends is null.
 *
 * <p>What is known of the old row depends on the database. By default PostgreSQL logs only its
 * primary key, and on an update not even that. Debezium then fills the other columns with null or,
 * where they are NOT NULL, with an empty string or zero.
 */
final class DebeziumParser implements EdgeParser {
  private static final String LOG_OLD_ROWS =
      " Make the database log whole rows (PostgreSQL: ALTER TABLE ... REPLICA IDENTITY FULL).";

  /** Stands for a value that PostgreSQL left out of its log because it had not changed. */
  private static final String UNAVAILABLE = "__debezium_unavailable_value";

  private final String uField;
  private final String vField;
  private final @Nullable String scoreField;
  private final ScorePolicy scores;
  private final Consumer<String> warnings;
  private boolean warned;

  DebeziumParser(List<String> columns, ScorePolicy scores, Consumer<String> warnings) {
    this.uField = columns.get(0);
    this.vField = columns.get(1);
    this.scoreField = scores.readsScores() && columns.size() > 2 ? columns.get(2) : null;
    this.scores = scores;
    if (uField.equals(vField)) {
      throw new IllegalArgumentException(
          "The ends of an edge need two columns, not " + Excerpt.quote(uField) + " twice.");
    }

    this.warnings = warnings;
  }

  @Override
  public void parse(byte @Nullable [] value, ChangeSink sink) throws MalformedException {
    if (value == null) {
      return; // The tombstone that follows a delete.
    }
    Event event = new Event();
    StrictJson.readRecord(value, event);
    if (event.op == null) {
      if (event.tombstone) {
        return;
      }
      throw new MalformedException(
          "\"op\" is missing. Send Debezium's whole change event, without flattening it.");
    }
    switch (event.op) {
      case "c", "r" -> send(false, newEdge(event.after), sink);
      case "u" -> update(event, sink);
      case "d" -> delete(event, sink);
      case "t" ->
          throw new MalformedException(
              "a truncate does not say which edges went. Empty the table with DELETE instead, or"
                  + " start a new graph from a new snapshot.");
      case "m" -> {} // A logical decoding message changes no row.
      default ->
          throw new MalformedException(
              "\"op\" must be \"c\", \"r\", \"u\" or \"d\", not " + Excerpt.quote(event.op));
    }
  }

  /**
   * An update with no old row is taken to leave its edge where it was. That is so when the ends are
   * the primary key, because Debezium reports a change of key as a delete and a create. The event
   * does not say whether they are, so it is applied, with one warning.
   */
  private void update(Event event, ChangeSink sink) throws MalformedException {
    Edge added = newEdge(event.after);
    if (added == null && event.before == null) {
      throw new MalformedException(
          "the update leaves an end null and does not carry the old row." + LOG_OLD_ROWS);
    }
    if (!warned && (event.before == null || event.before.hidesItsEnds())) {
      warned = true;
      warnings.accept(
          ("A Debezium update does not carry the old %s and %s. Unless they are the primary key,"
                  + " an update that changes one leaves the old edge in the graph.%s")
              .formatted(Excerpt.quote(uField), Excerpt.quote(vField), LOG_OLD_ROWS));
    }
    Edge removed = oldEdge(event.before);
    if (removed != null && !removed.joinsTheSameAs(added)) {
      send(true, removed, sink);
    }
    send(false, added, sink);
  }

  private void delete(Event event, ChangeSink sink) throws MalformedException {
    Edge removed = oldEdge(event.before);
    if (removed == null) {
      throw new MalformedException(
          "the delete does not carry the old "
              + Excerpt.quote(uField)
              + " and "
              + Excerpt.quote(vField)
              + "."
              + LOG_OLD_ROWS);
    }
    send(true, removed, sink);
  }

  private @Nullable Edge newEdge(@Nullable Row after) throws MalformedException {
    if (after == null) {
      throw new MalformedException("\"after\" is missing or null");
    }
    for (String field : List.of(uField, vField)) {
      if (!after.seen.contains(field)) {
        throw new MalformedException(
            "\"after\" has no " + Excerpt.quote(field) + ". Name the two ends with --columns.");
      }
    }
    if (after.fault != null) {
      throw after.fault;
    }
    Edge edge = after.edge();
    if (edge == null || scoreField == null) {
      return edge;
    }
    if (!after.seen.contains(scoreField)) {
      throw new MalformedException(
          "\"after\" has no " + Excerpt.quote(scoreField) + ". Name the score with --columns.");
    }
    if (after.scoreFault != null) {
      throw after.scoreFault;
    }
    return edge;
  }

  private static @Nullable Edge oldEdge(@Nullable Row before) {
    Edge edge = before == null || before.hidesItsEnds() ? null : before.edge();
    // A score of 0 may be what Debezium fills in for a column that was not logged.
    return edge != null && edge.score() == 0
        ? new Edge(edge.u(), edge.v(), ScorePolicy.ABSENT)
        : edge;
  }

  private static void send(boolean remove, @Nullable Edge edge, ChangeSink sink) {
    if (edge != null) {
      byte[] u = edge.u().getBytes(UTF_8);
      byte[] v = edge.v().getBytes(UTF_8);
      sink.accept(remove, u, 0, u.length, v, 0, v.length, edge.score());
    }
  }

  private record Edge(String u, String v, double score) {
    boolean joinsTheSameAs(@Nullable Edge other) {
      return other != null
          && ((u.equals(other.u) && v.equals(other.v)) || (u.equals(other.v) && v.equals(other.u)));
    }
  }

  private final class Event implements StrictJson.FieldReader {
    private final Set<String> seen = new HashSet<>();
    private @Nullable String op;
    private @Nullable Row before;
    private @Nullable Row after;
    private boolean tombstone;

    @Override
    public void read(String name, JsonParser json) throws IOException, MalformedException {
      switch (name) {
        case "payload" -> {
          tombstone = !isObject(name, json);
          if (!tombstone) {
            StrictJson.readFields(json, this);
          }
        }
        case "before" -> before = row(name, json);
        case "after" -> after = row(name, json);
        case "op" -> {
          StrictJson.checkFirst(name, op);
          op = StrictJson.text(name, json);
        }
        default -> {}
      }
    }

    private @Nullable Row row(String name, JsonParser json) throws IOException, MalformedException {
      if (!isObject(name, json)) {
        return null;
      }
      Row row = new Row();
      StrictJson.readFields(json, row);
      return row;
    }

    private boolean isObject(String name, JsonParser json) throws IOException, MalformedException {
      StrictJson.checkFirst(name, seen.add(name) ? null : name);
      JsonToken token = json.currentToken();
      if (token != JsonToken.START_OBJECT && token != JsonToken.VALUE_NULL) {
        throw StrictJson.wrongType(name, "an object or null", json);
      }
      return token == JsonToken.START_OBJECT;
    }
  }

  private final class Row implements StrictJson.FieldReader {
    private final Set<String> seen = new HashSet<>();
    private @Nullable String u;
    private @Nullable String v;

    /** Why an end is no id. That spoils a new row; an old one simply was no edge. */
    private @Nullable MalformedException fault;

    private double score = ScorePolicy.ABSENT;

    /** Why the score is none. Only a new row needs one, since a set knows the old score. it. */
    private @Nullable MalformedException scoreFault;

    @Override
    public void read(String name, JsonParser json) throws IOException, MalformedException {
      if (name.equals(uField)) {
        u = end(name, json);
      } else if (name.equals(vField)) {
        v = end(name, json);
      } else if (name.equals(scoreField)) {
        readScore(name, json);
      }
    }

    private void readScore(String name, JsonParser json) throws IOException, MalformedException {
      StrictJson.checkFirst(name, seen.add(name) ? null : name);
      boolean encoded =
          json.currentToken() == JsonToken.VALUE_STRING
              || json.currentToken() == JsonToken.START_OBJECT;
      try {
        score = scores.read(name, json);
      } catch (MalformedException e) {
        scoreFault =
            encoded
                ? new MalformedException(
                    e.reason()
                        + ". For a decimal column, give the connector decimal.handling.mode=double.")
                : e;
      }
    }

    private @Nullable String end(String name, JsonParser json)
        throws IOException, MalformedException {
      StrictJson.checkFirst(name, seen.add(name) ? null : name);
      if (json.currentToken() == JsonToken.VALUE_NULL) {
        return null;
      }
      try {
        String id = StrictJson.id(name, json);
        if (!id.equals(UNAVAILABLE)) {
          return id;
        }
        fault = new MalformedException(Excerpt.quote(name) + " was not logged." + LOG_OLD_ROWS);
      } catch (MalformedException e) {
        fault = e;
      }
      return null;
    }

    /** Whether both ends are what Debezium fills in for columns that were not logged. */
    boolean hidesItsEnds() {
      return (u == null && v == null) || ("0".equals(u) && "0".equals(v));
    }

    @Nullable Edge edge() {
      return u == null || v == null ? null : new Edge(u, v, score);
    }
  }
}

package io.pivotstream.input;

import io.pivotstream.input.records.Field;
import io.pivotstream.input.records.Value;
import io.pivotstream.input.records.Values;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The row of a table in a change event. It is an edge unless one of its ends is null.
 *
 * <p>Where the database has not logged an old row's columns, Debezium fills them with null or,
 * where they are NOT NULL, with an empty string or zero.
 */
final class DebeziumRow {
  /** Stands for a value that PostgreSQL left out of its log because it had not changed. */
  private static final String UNAVAILABLE = "__debezium_unavailable_value";

  private static final String DECIMALS_AS_TEXT =
      ". For a decimal column, give the connector decimal.handling.mode=string.";

  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,99}(\\.\\d{1,999})?");
  private static final Pattern BASE64 =
      Pattern.compile("([A-Za-z0-9+/]{4}){0,6}([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?");

  private final String what;
  private final ScorePolicy scores;
  private final Column u;
  private final Column v;
  private final @Nullable Column score;

  /** {@code what} names the row in a message. */
  DebeziumRow(Field row, String what, InputSettings input, ScorePolicy scores) {
    this.what = what;
    this.scores = scores;
    this.u = new Column(row, input.u());
    this.v = new Column(row, input.v());
    boolean scored = scores.readsScores() && input.columns().size() > 2;
    this.score = scored ? new Column(row, input.score()) : null;
  }

  /** Whether the ids are such as a converter with no schema makes of decimals and bytes. */
  static boolean looksEncoded(Edge edge) {
    return (edge.u().endsWith("=") || edge.v().endsWith("="))
        && BASE64.matcher(edge.u()).matches()
        && BASE64.matcher(edge.v()).matches();
  }

  /** Names the two columns. */
  String ends() {
    return u.quoted() + " and " + v.quoted();
  }

  boolean hasEnds(Values values) {
    return u.isIn(values) && v.isIn(values);
  }

  /** Null if an end is. Whatever else keeps a new row from being an edge is a fault. */
  @Nullable Edge newEdge(Values values) throws MalformedException {
    Value uValue = required(u, values, "the two ends");
    Value vValue = required(v, values, "the two ends");
    String uId = end(u, uValue);
    String vId = end(v, vValue);
    if (uId == null || vId == null) {
      return null;
    }
    return new Edge(
        uId,
        vId,
        score == null ? ScorePolicy.ABSENT : score(score, required(score, values, "the score")));
  }

  /** An old row whose ends are no ids simply was no edge, and a set knows the old score. */
  @Nullable Edge oldEdge(Values values) throws MalformedException {
    String uId = oldEnd(u, values);
    String vId = oldEnd(v, values);
    if (uId == null || vId == null || hidesItsEnds(values)) {
      return null;
    }
    Value value = score == null ? null : score.in(values);
    double old = value == null ? ScorePolicy.ABSENT : Column.number(asNumber(value));
    // A score of 0 may be what Debezium fills in.
    return new Edge(uId, vId, old != 0 && scores.isValid(old) ? old : ScorePolicy.ABSENT);
  }

  /** Whether both ends are what Debezium fills in for columns that were not logged. */
  boolean hidesItsEnds(Values values) throws MalformedException {
    String uId = oldEnd(u, values);
    String vId = oldEnd(v, values);
    return (uId == null && vId == null) || ("0".equals(uId) && "0".equals(vId));
  }

  private Value required(Column column, Values values, String role) throws MalformedException {
    Value value = column.in(values);
    if (value == null) {
      throw new MalformedException(
          "%s has no %s. Name %s with --columns.".formatted(what, column.quoted(), role));
    }
    return value;
  }

  private static @Nullable String oldEnd(Column column, Values values) throws MalformedException {
    Value value = column.in(values);
    try {
      return value == null ? null : end(column, value);
    } catch (MalformedException noId) {
      return null;
    }
  }

  private static @Nullable String end(Column column, Value value) throws MalformedException {
    if (Column.isNull(value)) {
      return null;
    }
    if (value instanceof Value.Real) {
      throw new MalformedException(
          column.wrongType("a string or an integer", value).reason() + DECIMALS_AS_TEXT);
    }
    String id = column.id(value);
    if (id.equals(UNAVAILABLE)) {
      throw new MalformedException(
          column.quoted()
              + " was not logged. Have the database log whole rows (PostgreSQL: ALTER TABLE ..."
              + " REPLICA IDENTITY FULL).");
    }
    return id;
  }

  private double score(Column column, Value given) throws MalformedException {
    Value value = asNumber(given);
    if (value instanceof Value.Text) {
      throw new MalformedException(column.wrongType("a number", value).reason() + DECIMALS_AS_TEXT);
    }
    return column.score(value, scores);
  }

  /** The setting that makes decimal ids text does so to every decimal column. */
  private static Value asNumber(Value value) {
    return value instanceof Value.Text text && NUMBER.matcher(text.text()).matches()
        ? new Value.Real(Double.parseDouble(text.text()), text.text())
        : value;
  }
}

package io.pivotstream.input;

import io.pivotstream.input.records.Field;
import io.pivotstream.input.records.JsonDecoder;
import io.pivotstream.input.records.Value;
import io.pivotstream.input.records.Value.Mark;
import io.pivotstream.input.records.Values;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads Debezium's change events, whole or flattened by {@code ExtractNewRecordState}, with or
 * without Kafka Connect's wrapper.
 *
 * <p>What is known of the old row depends on the database. By default PostgreSQL logs only its
 * primary key, and on an update not even that. So only a graph that remembers each key's edge is
 * right under every replica identity.
 */
final class DebeziumReader implements ChangeReader {
  private static final String KEYS_OR_OLD_ROWS =
      " Use --edges keyed, or have the database log whole rows (PostgreSQL: ALTER TABLE ... REPLICA"
          + " IDENTITY FULL).";

  /** What an event says has become of its row. */
  private enum Kind {
    CREATE,
    UPDATE,
    DELETE,
    TOMBSTONE,
    NOTHING
  }

  /** The rows are null where the event has none. */
  private record Event(Kind kind, @Nullable DebeziumRow before, @Nullable DebeziumRow after) {}

  private final Consumer<String> warnings;
  private final Column payload;
  private final Envelope bare;
  private final Envelope wrapped;
  private boolean warnedOfOldRows;
  private boolean warnedOfBase64;

  DebeziumReader(Field root, InputSettings input, ScorePolicy scores, Consumer<String> warnings) {
    this.warnings = warnings;
    root.want(JsonDecoder.SCHEMA);
    this.payload = new Column(root, JsonDecoder.PAYLOAD);
    this.bare = new Envelope(root, input, scores);
    this.wrapped = new Envelope(payload.field(), input, scores);
  }

  @Override
  public void read(Values values, ChangeSink sink) throws MalformedException {
    Event event = event(values);
    switch (event.kind) {
      case CREATE -> send(false, newEdge(event, values), sink);
      case UPDATE -> update(event, values, sink);
      case DELETE -> {
        Edge removed = event.before == null ? null : event.before.oldEdge(values);
        if (removed == null) {
          throw new MalformedException(
              "the delete does not carry the old " + bare.flat.ends() + "." + KEYS_OR_OLD_ROWS);
        }
        removed.send(true, sink);
      }
      case TOMBSTONE, NOTHING -> {}
    }
  }

  @Override
  public void readKeyed(Values values, KeySink sink) throws MalformedException {
    Event event = event(values);
    switch (event.kind) {
      case CREATE, UPDATE -> {
        Edge edge = newEdge(event, values);
        if (edge == null) {
          sink.holdNoEdge();
        } else {
          edge.send(false, sink);
        }
      }
      case DELETE -> sink.remove();
      case TOMBSTONE -> sink.tombstone();
      case NOTHING -> {}
    }
  }

  /** It follows a delete, which has said it all. */
  @Override
  public void readTombstone() {}

  /**
   * An update with no old row is taken to leave its edge where it was. That is so when the ends are
   * the primary key, because Debezium reports a change of key as a delete and a create. The event
   * does not say whether they are, so it is applied, with one warning.
   */
  private void update(Event event, Values values, ChangeSink sink) throws MalformedException {
    Edge added = newEdge(event, values);
    if (added == null && event.before == null) {
      throw new MalformedException(
          "the update leaves an end null and does not carry the old row." + KEYS_OR_OLD_ROWS);
    }
    Edge removed = event.before == null ? null : event.before.oldEdge(values);
    if (!warnedOfOldRows && (event.before == null || event.before.hidesItsEnds(values))) {
      warnedOfOldRows = true;
      warnings.accept(
          ("A Debezium update does not carry the old %s. Unless they are the primary key, an update"
                  + " that changes one leaves the old edge in the graph.%s")
              .formatted(bare.flat.ends(), KEYS_OR_OLD_ROWS));
    }
    if (removed != null && (added == null || !removed.joinsTheSameAs(added))) {
      removed.send(true, sink);
    }
    send(false, added, sink);
  }

  private @Nullable Edge newEdge(Event event, Values values) throws MalformedException {
    if (event.after == null) {
      throw new MalformedException("\"after\" is missing or null");
    }
    Edge edge = event.after.newEdge(values);
    if (edge != null && !warnedOfBase64 && !values.isTyped() && DebeziumRow.looksEncoded(edge)) {
      warnedOfBase64 = true;
      warnings.accept(
          ("The ids %s and %s look like decimals or bytes in Base64, and are taken as text. If the"
                  + " columns are NUMERIC or binary, give the connector decimal.handling.mode=string"
                  + " and binary.handling.mode=hex, and start a new graph from a new snapshot.")
              .formatted(Excerpt.quote(edge.u()), Excerpt.quote(edge.v())));
    }
    return edge;
  }

  private static void send(boolean remove, @Nullable Edge edge, ChangeSink sink) {
    if (edge != null) {
      edge.send(remove, sink);
    }
  }

  private Event event(Values values) throws MalformedException {
    if (!payload.isIn(values) || bare.op.isIn(values) || bare.isFlat(values)) {
      return bare.event(values);
    }
    return isObject(payload, values)
        ? wrapped.event(values)
        : new Event(Kind.TOMBSTONE, null, null);
  }

  private static boolean isObject(Column column, Values values) throws MalformedException {
    Value value = column.rowIn(values);
    if (value != null && value != Mark.OBJECT && !Column.isNull(value)) {
      throw column.wrongType("an object or null", value);
    }
    return value == Mark.OBJECT;
  }

  private static final class Envelope {
    private final Column op;
    private final Column before;
    private final Column after;
    private final Column deleted;
    private final DebeziumRow oldRow;
    private final DebeziumRow newRow;
    private final DebeziumRow flat;

    Envelope(Field parent, InputSettings input, ScorePolicy scores) {
      op = new Column(parent, "op");
      before = new Column(parent, "before");
      after = new Column(parent, "after");
      deleted = new Column(parent, "__deleted");
      oldRow = new DebeziumRow(before.field(), "\"before\"", input, scores);
      newRow = new DebeziumRow(after.field(), "\"after\"", input, scores);
      flat = new DebeziumRow(parent, "the row", input, scores);
    }

    /** An envelope has a field "source", and a table may have a column of that name, or "op". */
    boolean isFlat(Values values) {
      boolean hasRow =
          values.get(before.field()) == Mark.OBJECT || values.get(after.field()) == Mark.OBJECT;
      return (flat.hasEnds(values) || deleted.isIn(values)) && !(hasRow && op.isIn(values));
    }

    Event event(Values values) throws MalformedException {
      Value operation = op.in(values);
      if (isFlat(values)) {
        // A flattened row does not say whether it is new, so it may have had other ends.
        return deleted.isTrue(values) || new Value.Text("remove").equals(operation)
            ? new Event(Kind.DELETE, flat, null)
            : new Event(Kind.UPDATE, null, flat);
      }
      if (operation == null) {
        throw new MalformedException(
            "the record is neither a change event, with \"op\", nor a row with %s. Check --columns."
                .formatted(flat.ends()));
      }
      if (!(operation instanceof Value.Text letter)) {
        throw op.wrongType("a string", operation);
      }
      Kind kind =
          switch (letter.text()) {
            case "c", "r" -> Kind.CREATE;
            case "u" -> Kind.UPDATE;
            case "d" -> Kind.DELETE;
            case "m" -> Kind.NOTHING; // A logical decoding message changes no row.
            case "t" ->
                throw new MalformedException(
                    "a truncate does not say which edges went. Empty the table with DELETE instead,"
                        + " or start a new graph from a new snapshot.");
            default -> throw op.wrongType("\"c\", \"r\", \"u\" or \"d\"", operation);
          };
      return new Event(
          kind, isObject(before, values) ? oldRow : null, isObject(after, values) ? newRow : null);
    }
  }
}

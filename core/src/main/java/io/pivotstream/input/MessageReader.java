package io.pivotstream.input;

import io.pivotstream.input.records.Field;
import io.pivotstream.input.records.JsonDecoder;
import io.pivotstream.input.records.Value;
import io.pivotstream.input.records.Value.Mark;
import io.pivotstream.input.records.Values;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Defines what an edge message is, with or without Kafka Connect's wrapper. */
final class MessageReader implements ChangeReader {
  private final ScorePolicy scores;
  private final boolean wantsScores;
  private final Field schema;
  private final Column payload;
  private final Message bare;
  private final Message wrapped;
  private final Consumer<String> warnings;

  /** Until the first add, whether --columns has named a score, perhaps wrongly. */
  private boolean expectsScore;

  /** With {@code wantsScores}, a score that the graph ignores is handed on if it is a number. */
  MessageReader(
      Field root,
      InputSettings input,
      ScorePolicy scores,
      boolean wantsScores,
      Consumer<String> warnings) {
    this.warnings = warnings;
    this.expectsScore = scores.readsScores() && input.columns().size() > 2;
    this.scores = scores;
    this.wantsScores = wantsScores;
    this.schema = root.want(JsonDecoder.SCHEMA);
    this.payload = new Column(root, JsonDecoder.PAYLOAD);
    this.bare = new Message(root, input);
    this.wrapped = new Message(payload.field(), input);
  }

  @Override
  public void read(Values values, ChangeSink sink) throws MalformedException {
    Message message = message(values);
    if (message == null) {
      readTombstone();
    } else {
      boolean remove = message.removes(values);
      (remove ? message.edge(values) : message.added(values)).send(remove, sink);
    }
  }

  @Override
  public void readKeyed(Values values, KeySink sink) throws MalformedException {
    Message message = message(values);
    if (message == null) {
      sink.tombstone();
    } else if (!message.removes(values)) {
      message.added(values).send(false, sink);
    } else {
      try {
        message.edge(values).send(true, sink);
      } catch (MalformedException theKeyIsEnough) {
        sink.remove();
      }
    }
  }

  @Override
  public void readTombstone() throws MalformedException {
    throw new MalformedException("the record has no value");
  }

  /** Null for a wrapper around nothing. */
  private @Nullable Message message(Values values) throws MalformedException {
    Value inner = bare.u.isIn(values) || !values.has(schema) ? null : payload.rowIn(values);
    if (inner == null) {
      return bare;
    }
    if (inner != Mark.OBJECT && !Column.isNull(inner)) {
      throw payload.wrongType("an object or null", inner);
    }
    return inner == Mark.OBJECT ? wrapped : null;
  }

  private final class Message {
    private final Column u;
    private final Column v;
    private final @Nullable Column score;
    private final @Nullable Column op;
    private final @Nullable Column deleted;

    Message(Field parent, InputSettings input) {
      u = new Column(parent, input.u());
      v = new Column(parent, input.v());
      boolean named = input.columns().size() > 2;
      score = named ? new Column(parent, input.score()) : unlessTaken(parent, input, input.score());
      op = unlessTaken(parent, input, input.op());
      deleted = unlessTaken(parent, input, input.deleted());
    }

    boolean removes(Values values) throws MalformedException {
      boolean marked = deleted != null && deleted.isTrue(values);
      Value value = op == null ? null : given(op, values);
      if (op == null || value == null) {
        return marked;
      }
      String word = value instanceof Value.Text text ? text.text() : null;
      if (value instanceof Value.Symbol symbol) {
        // Enums are written in capitals, and Protobuf's often with a prefix: OP_REMOVE.
        String name = symbol.name().toLowerCase(Locale.ROOT);
        word = name.substring(name.lastIndexOf('_') + 1).replace("unspecified", "add");
      }
      if ("remove".equals(word)) {
        return true;
      }
      // Protobuf gives a string that is not set as an empty one.
      if ("add".equals(word) || ("".equals(word) && values.isTyped())) {
        return marked;
      }
      throw op.wrongType("\"add\" or \"remove\"", value);
    }

    Edge added(Values values) throws MalformedException {
      Edge edge = edge(values);
      if (expectsScore && score != null && !score.isIn(values)) {
        warnings.accept(
            "A message has no %s, so its edge gets the highest score. Check --columns."
                .formatted(score.quoted()));
      }
      expectsScore = false;
      return edge;
    }

    Edge edge(Values values) throws MalformedException {
      if (!u.isIn(values) && !v.isIn(values)) {
        throw new MalformedException(
            u.quoted() + " is missing. If the two ends have other names, give them in --columns.");
      }
      return new Edge(end(u, values), end(v, values), score(values));
    }

    private String end(Column column, Values values) throws MalformedException {
      Value value = column.in(values);
      if (value == null) {
        throw new MalformedException(column.quoted() + " is missing");
      }
      return column.id(value);
    }

    private double score(Values values) throws MalformedException {
      if (score == null || !wantsScores) {
        return ScorePolicy.ABSENT;
      }
      Value value = scores.readsScores() ? given(score, values) : values.get(score.field());
      if (value == null) {
        return ScorePolicy.ABSENT;
      }
      if (scores.readsScores()) {
        return score.score(value, scores);
      }
      double number = Column.number(value);
      return Double.isFinite(number) ? number : ScorePolicy.ABSENT;
    }

    /** Under a schema, an optional field is left out by making it null. */
    private @Nullable Value given(Column column, Values values) throws MalformedException {
      Value value = column.in(values);
      return values.isTyped() && Column.isNull(value) ? null : value;
    }

    private static @Nullable Column unlessTaken(Field parent, InputSettings input, String name) {
      return input.columns().contains(name) ? null : new Column(parent, name);
    }
  }
}

package io.pivotstream.input;

import io.pivotstream.input.records.Field;
import io.pivotstream.input.records.Value;
import io.pivotstream.input.records.Value.Mark;
import io.pivotstream.input.records.Values;
import io.pivotstream.schemas.Limits;
import java.util.Base64;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** One named field of a message, and what its value means as an id or a number. */
final class Column {
  /** As a message shows it. */
  private final String name;

  private final Field field;

  // Debezium and Confluent's Protobuf write a decimal as a struct of these two.
  private final Field unscaled;
  private final Field scale;

  Column(Field parent, String name) {
    this.name = Excerpt.of(name, 40);
    this.field = parent.want(name);
    this.unscaled = field.want("value");
    this.scale = field.want("scale");
  }

  Field field() {
    return field;
  }

  String quoted() {
    return '"' + name + '"';
  }

  boolean isIn(Values values) {
    return values.has(field);
  }

  /**
   * As {@link #in}, for a field that holds a row, whose columns may be named as a decimal's are.
   */
  @Nullable Value rowIn(Values values) throws MalformedException {
    Value value = values.get(field);
    if (value == Mark.REPEATED) {
      throw new MalformedException(quoted() + " appears twice");
    }
    return value;
  }

  /** Null if the message lacks the field. */
  @Nullable Value in(Values values) throws MalformedException {
    Value value = rowIn(values);
    if (value == Mark.OBJECT
        && values.get(scale) instanceof Value.Whole places
        && places.digits().length() < 10) {
      byte[] digits = bytes(values.get(unscaled));
      return digits == null ? value : Value.decimal(digits, Long.parseLong(places.digits()));
    }
    return value;
  }

  /** Text as it is, a number's digits, or bytes in hexadecimal. */
  String id(Value value) throws MalformedException {
    String id;
    if (value instanceof Value.Text text) {
      id = text.text();
    } else if (value instanceof Value.Whole whole) {
      id = whole.digits().equals("-0") ? "0" : whole.digits();
    } else if (value instanceof Value.Decimal decimal) {
      id = decimal.plain();
    } else if (value instanceof Value.Bytes bytes) {
      id = HexFormat.of().formatHex(bytes.bytes());
    } else if (value instanceof Value.Symbol symbol) {
      id = symbol.name();
    } else {
      throw wrongType("a string or an integer", value);
    }
    try {
      Limits.checkId(name, id);
    } catch (IllegalArgumentException e) {
      throw new MalformedException(String.valueOf(e.getMessage()));
    }
    return id;
  }

  /** A score that the graph can take. */
  double score(Value value, ScorePolicy policy) throws MalformedException {
    double score = number(value);
    if (!Double.isFinite(score)) {
      throw wrongType("a number", value);
    }
    if (!policy.isValid(score)) {
      throw new MalformedException(
          "%s must be from 0 to 1, not %s. For another scale, create the graph with --score-range."
              .formatted(quoted(), value.describe()));
    }
    return score;
  }

  /** NaN for what is no number. */
  static double number(Value value) {
    if (value instanceof Value.Real real) {
      return real.number();
    }
    if (value instanceof Value.Whole whole) {
      return Double.parseDouble(whole.digits());
    }
    return value instanceof Value.Decimal decimal ? decimal.number().doubleValue() : Double.NaN;
  }

  static boolean isNull(@Nullable Value value) {
    return value == Mark.NULL || value == Mark.UNSET;
  }

  /** Whether the field is true, as a boolean or as a string. One that is absent or null is not. */
  boolean isTrue(Values values) throws MalformedException {
    Value value = in(values);
    String text = value instanceof Value.Text given ? given.text() : null;
    if (value == Mark.TRUE || "true".equals(text)) {
      return true;
    }
    if (value == null
        || isNull(value)
        || value == Mark.FALSE
        || "false".equals(text)
        || "".equals(text)) {
      return false;
    }
    throw wrongType("true or false", value);
  }

  MalformedException wrongType(String expected, Value found) {
    return new MalformedException(quoted() + " must be " + expected + ", not " + found.describe());
  }

  private static byte @Nullable [] bytes(@Nullable Value value) {
    if (value instanceof Value.Text text) {
      try {
        return Base64.getDecoder().decode(text.text());
      } catch (IllegalArgumentException notBase64) {
        return null;
      }
    }
    return value instanceof Value.Bytes bytes ? bytes.bytes() : null;
  }
}

package io.pivotstream.input.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.input.Excerpt;
import io.pivotstream.schemas.Limits;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A field's value, whichever format it came in. */
public sealed interface Value {
  /** Completes "must be a string, not …". */
  String describe();

  /** Text, unless the bytes are not UTF-8. */
  static Value text(byte[] utf8) {
    String text = new String(utf8, UTF_8);
    boolean sound = text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(UTF_8), utf8);
    return sound ? new Text(text) : Mark.BAD_TEXT;
  }

  static Value of(long number) {
    return new Whole(Long.toString(number));
  }

  static Value of(double number) {
    return new Real(number, null);
  }

  /** As it is printed, so that 0.9 is not just under a minimum of 0.9. */
  static Value of(float number) {
    return of(Double.parseDouble(Float.toString(number)));
  }

  static Value of(boolean truth) {
    return truth ? Mark.TRUE : Mark.FALSE;
  }

  /** A decimal as Connect and Avro write it: its digits in big-endian two's complement. */
  static Value decimal(byte[] unscaled, long scale) {
    if (unscaled.length == 0
        || unscaled.length > Limits.ID_BYTES / 2
        || scale > Limits.ID_BYTES
        || scale < -Limits.ID_BYTES) {
      return Mark.BAD_DECIMAL;
    }
    return new Decimal(new BigDecimal(new BigInteger(unscaled), (int) scale));
  }

  /** The values that carry nothing but their kind. */
  enum Mark implements Value {
    NULL("null"),
    /** The null of a format with a schema, which has no other way to leave a field out. */
    UNSET("null"),
    TRUE("true"),
    FALSE("false"),
    OBJECT("an object"),
    ARRAY("an array"),
    /** JSON has named the field twice, and parsers disagree on which counts. */
    REPEATED("two values"),
    BAD_TEXT("text that is not valid UTF-8"),
    BAD_DECIMAL("a decimal that is empty or far too long");

    private final String description;

    Mark(String description) {
      this.description = description;
    }

    @Override
    public String describe() {
      return description;
    }
  }

  record Text(String text) implements Value {
    @Override
    public String describe() {
      return Excerpt.quote(text);
    }
  }

  /** A constant of an enum. */
  record Symbol(String name) implements Value {
    @Override
    public String describe() {
      return Excerpt.of(name, 40);
    }
  }

  /** An integer of any size. */
  record Whole(String digits) implements Value {
    @Override
    public String describe() {
      return Excerpt.of(digits, 40);
    }
  }

  /** A floating-point number, and how JSON wrote it. */
  record Real(double number, @Nullable String written) implements Value {
    @Override
    public String describe() {
      return written == null ? Double.toString(number) : Excerpt.of(written, 40);
    }
  }

  record Decimal(BigDecimal number) implements Value {
    /** With no exponent or trailing zero, so that equal numbers read alike. */
    public String plain() {
      return number.stripTrailingZeros().toPlainString();
    }

    @Override
    public String describe() {
      return Excerpt.of(plain(), 40);
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Bytes(byte[] bytes) implements Value {
    @Override
    public String describe() {
      return "bytes";
    }
  }
}

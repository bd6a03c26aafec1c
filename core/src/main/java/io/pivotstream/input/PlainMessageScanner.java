package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberInput;
import io.pivotstream.schemas.Limits;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Reads the edge messages that nearly all producers write, in place and allocating only for a
 * score: a flat object whose strings have no escapes, or an array of them. It never rejects. What
 * it is not sure of, it declines.
 *
 * <p>The methods that take a position return the position after what they read, or {@link #NO}.
 */
final class PlainMessageScanner {
  private static final int NO = -1;

  private static final byte[] ADD = "\"add\"".getBytes(US_ASCII);
  private static final byte[] REMOVE = "\"remove\"".getBytes(US_ASCII);
  private static final byte[] OP = "op".getBytes(US_ASCII);
  private static final byte[] DELETED = "__deleted".getBytes(US_ASCII);
  private static final byte[] TRUE = "true".getBytes(US_ASCII);
  private static final byte[] FALSE = "false".getBytes(US_ASCII);
  private static final byte[] NULL = "null".getBytes(US_ASCII);

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_BYTE = 0x0101_0101_0101_0101L;

  /** Null if scores are passed over like any other field. */
  private final @Nullable ScorePolicy scores;

  private final byte[] uName;
  private final byte[] vName;
  private final byte[] scoreName;

  /** An array's messages, until all are known to be plain: five numbers and a score for each. */
  private final IntArrayList places = new IntArrayList();

  private final DoubleArrayList placeScores = new DoubleArrayList();

  private double score;
  private boolean opSeen;
  private boolean remove;
  private int uOffset;
  private int uLength;
  private int vOffset;
  private int vLength;

  PlainMessageScanner(InputSettings input, @Nullable ScorePolicy scores) {
    this.scores = scores;
    this.uName = input.u().getBytes(UTF_8);
    this.vName = input.v().getBytes(UTF_8);
    this.scoreName = input.score().getBytes(UTF_8);
  }

  /** Whether such input has flat edge messages. */
  static boolean suits(InputSettings input) {
    return input.format() == InputFormat.JSON
        && input.columns().stream().noneMatch(name -> name.contains(".") || name.equals("op"));
  }

  /**
   * Hands the changes of a message, or of an array of up to {@code most}, to the sink. Or returns
   * false and leaves the sink alone.
   */
  boolean scan(byte[] json, int start, int most, ChangeSink sink) {
    if (json.length > Limits.RECORD_BYTES) {
      return false;
    }
    int at = spaces(json, start);
    if (byteAt(json, at) == '[') {
      return scanArray(json, at, most, sink);
    }
    if (message(json, at) != json.length) {
      return false;
    }
    sink.accept(remove, json, uOffset, uLength, json, vOffset, vLength, score);
    return true;
  }

  private boolean scanArray(byte[] json, int start, int most, ChangeSink sink) {
    places.clear();
    placeScores.clear();
    int at = start;
    do {
      at = placeScores.size() < most ? message(json, spaces(json, at + 1)) : NO;
      if (at == NO) {
        return false;
      }
      places.add(remove ? 1 : 0);
      places.add(uOffset);
      places.add(uLength);
      places.add(vOffset);
      places.add(vLength);
      placeScores.add(score);
    } while (byteAt(json, at) == ',');
    if (byteAt(json, at) != ']' || spaces(json, at + 1) != json.length) {
      return false;
    }
    int[] found = places.elements();
    for (int index = 0; index < placeScores.size(); index++) {
      int place = 5 * index;
      sink.accept(
          found[place] == 1,
          json,
          found[place + 1],
          found[place + 2],
          json,
          found[place + 3],
          found[place + 4],
          placeScores.getDouble(index));
    }
    return true;
  }

  /** Also reads the spaces after it. */
  private int message(byte[] json, int start) {
    if (byteAt(json, start) != '{') {
      return NO;
    }
    opSeen = false;
    score = ScorePolicy.ABSENT;
    remove = false;
    uLength = 0;
    vLength = 0;
    int at = start;
    do {
      at = field(json, spaces(json, at + 1));
      if (at == NO) {
        return NO;
      }
      at = spaces(json, at);
    } while (byteAt(json, at) == ',');
    return byteAt(json, at) == '}' && uLength != 0 && vLength != 0 ? spaces(json, at + 1) : NO;
  }

  private int field(byte[] json, int start) {
    int nameEnd = byteAt(json, start) == '"' ? string(json, start) : NO;
    if (nameEnd == NO) {
      return NO;
    }
    int colon = spaces(json, nameEnd);
    if (byteAt(json, colon) != ':') {
      return NO;
    }
    int value = spaces(json, colon + 1);
    if (isNamed(json, start, nameEnd, uName)) {
      return id(json, value, true);
    }
    if (isNamed(json, start, nameEnd, vName)) {
      return id(json, value, false);
    }
    if (isNamed(json, start, nameEnd, OP)) {
      return op(json, value);
    }
    if (scores != null && isNamed(json, start, nameEnd, scoreName)) {
      return score(json, value, scores);
    }
    return isNamed(json, start, nameEnd, DELETED) ? NO : scalar(json, value);
  }

  /** The positions are those of a name with its quotes. */
  private static boolean isNamed(byte[] json, int start, int end, byte[] name) {
    return end - start - 2 == name.length
        && json[start + 1] == name[0]
        && (name.length == 1 || literal(json, start + 1, name) != NO);
  }

  private int score(byte[] json, int start, ScorePolicy policy) {
    int end = Double.isNaN(score) ? number(json, start) : NO;
    if (end == NO) {
      return NO;
    }
    score = NumberInput.parseDouble(new String(json, start, end - start, US_ASCII), true);
    return policy.isValid(score) ? end : NO;
  }

  private int op(byte[] json, int start) {
    if (opSeen) {
      return NO;
    }
    opSeen = true;
    remove = byteAt(json, start + 1) == 'r';
    return literal(json, start, remove ? REMOVE : ADD);
  }

  private int id(byte[] json, int start, boolean isU) {
    int quotes = byteAt(json, start) == '"' ? 1 : 0;
    int end = quotes == 1 ? string(json, start) : integer(json, start);
    int length = end - start - 2 * quotes;
    if (end == NO || length == 0 || length > Limits.ID_BYTES || (isU ? uLength : vLength) != 0) {
      return NO;
    }
    if (json[start] == '-' && json[start + 1] == '0') {
      return NO;
    }
    if (isU) {
      uOffset = start + quotes;
      uLength = length;
    } else {
      vOffset = start + quotes;
      vLength = length;
    }
    return end;
  }

  private static int scalar(byte[] json, int start) {
    return switch (byteAt(json, start)) {
      case '"' -> string(json, start);
      case 't' -> literal(json, start, TRUE);
      case 'f' -> literal(json, start, FALSE);
      case 'n' -> literal(json, start, NULL);
      default -> number(json, start);
    };
  }

  private static int string(byte[] json, int openingQuote) {
    int at = openingQuote + 1;
    while (true) {
      at = plainAscii(json, at);
      int next = byteAt(json, at);
      if (next == '"') {
        return at + 1;
      }
      at = next < 0 ? multibyte(json, at) : NO;
      if (at == NO) {
        return NO;
      }
    }
  }

  /** Stops at a quote, a backslash, a control character, a byte beyond ASCII or the end. */
  private static int plainAscii(byte[] json, int start) {
    int at = start;
    for (; at <= json.length - Long.BYTES; at += Long.BYTES) {
      // A subtraction sets the top bit of the first byte that is too small for it. It may borrow
      // from later bytes, but only the first one matters.
      long word = (long) WORD.get(json, at);
      long quotes = (word ^ ('"' * EACH_BYTE)) - EACH_BYTE;
      long backslashes = (word ^ ('\\' * EACH_BYTE)) - EACH_BYTE;
      long controls = word - ' ' * EACH_BYTE;
      long stops = (word | quotes | backslashes | controls) & (EACH_BYTE << 7);
      if (stops != 0) {
        return at + (Long.numberOfTrailingZeros(stops) >>> 3);
      }
    }
    while (at < json.length && json[at] >= ' ' && json[at] != '"' && json[at] != '\\') {
      at++;
    }
    return at;
  }

  /** One well-formed UTF-8 sequence: not overlong, not a surrogate, not past U+10FFFF. */
  private static int multibyte(byte[] json, int start) {
    int lead = json[start] & 0xFF;
    if (lead < 0xC2 || lead > 0xF4) {
      return NO;
    }
    int second = byteAt(json, start + 1) & 0xFF;
    int lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    int highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (second < lowest || second > highest) {
      return NO;
    }
    int end = start + (lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4);
    for (int at = start + 2; at < end; at++) {
      if ((byteAt(json, at) & 0xC0) != 0x80) {
        return NO;
      }
    }
    return end;
  }

  private static int number(byte[] json, int start) {
    int at = integer(json, start);
    if (at != NO && byteAt(json, at) == '.') {
      at = digits(json, at + 1);
    }
    if (at != NO && (byteAt(json, at) == 'e' || byteAt(json, at) == 'E')) {
      int sign = byteAt(json, at + 1);
      at = digits(json, sign == '+' || sign == '-' ? at + 2 : at + 1);
    }
    return at;
  }

  private static int integer(byte[] json, int start) {
    int first = byteAt(json, start) == '-' ? start + 1 : start;
    return byteAt(json, first) == '0' ? first + 1 : digits(json, first);
  }

  private static int digits(byte[] json, int start) {
    int at = start;
    while (at < json.length && json[at] >= '0' && json[at] <= '9') {
      at++;
    }
    return at == start ? NO : at;
  }

  private static int literal(byte[] json, int start, byte[] expected) {
    for (int i = 0; i < expected.length; i++) {
      if (byteAt(json, start + i) != expected[i]) {
        return NO;
      }
    }
    return start + expected.length;
  }

  private static int spaces(byte[] json, int start) {
    int at = start;
    while (at < json.length && isSpace(json[at])) {
      at++;
    }
    return at;
  }

  private static boolean isSpace(byte next) {
    return next <= ' ' && (next == ' ' || next == '\n' || next == '\r' || next == '\t');
  }

  /** Past the end this is NUL, which JSON allows nowhere. */
  private static int byteAt(byte[] json, int at) {
    return at < json.length ? json[at] : 0;
  }
}

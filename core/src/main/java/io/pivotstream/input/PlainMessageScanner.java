package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.io.NumberInput;
import io.pivotstream.schemas.Limits;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Reads the edge messages that nearly all producers write, in place and allocating only for a
 * score: a flat object whose strings have no escapes. It never rejects. What it is not sure of, it
 * declines.
 *
 * <p>The methods that take a position return the position after what they read, or {@link #NO}.
 */
final class PlainMessageScanner {
  private static final int NO = -1;

  private static final byte[] ADD = "\"add\"".getBytes(US_ASCII);
  private static final byte[] REMOVE = "\"remove\"".getBytes(US_ASCII);
  private static final byte[] SCORE = "\"score\"".getBytes(US_ASCII);
  private static final byte[] TRUE = "true".getBytes(US_ASCII);
  private static final byte[] FALSE = "false".getBytes(US_ASCII);
  private static final byte[] NULL = "null".getBytes(US_ASCII);

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_BYTE = 0x0101_0101_0101_0101L;

  /** Null if scores are passed over like any other field. */
  private final @Nullable ScorePolicy scores;

  private double score;
  private boolean opSeen;
  private boolean remove;
  private int uOffset;
  private int uLength;
  private int vOffset;
  private int vLength;

  PlainMessageScanner(@Nullable ScorePolicy scores) {
    this.scores = scores;
  }

  /** Hands the message's change to the sink, or returns false and leaves the sink alone. */
  boolean scan(byte[] json, ChangeSink sink) {
    int at = spaces(json, 0);
    if (json.length > Limits.RECORD_BYTES || byteAt(json, at) != '{') {
      return false;
    }
    opSeen = false;
    score = ScorePolicy.ABSENT;
    remove = false;
    uLength = 0;
    vLength = 0;
    do {
      at = field(json, spaces(json, at + 1));
      if (at == NO) {
        return false;
      }
      at = spaces(json, at);
    } while (byteAt(json, at) == ',');
    if (byteAt(json, at) != '}' || spaces(json, at + 1) != json.length) {
      return false;
    }
    if (uLength == 0 || vLength == 0) {
      return false;
    }
    sink.accept(remove, json, uOffset, uLength, json, vOffset, vLength, score);
    return true;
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
    int nameLength = nameEnd - start - 2;
    byte initial = json[start + 1];
    if (nameLength == 1 && (initial == 'u' || initial == 'v')) {
      return id(json, value, initial == 'u');
    }
    if (nameLength == 2 && initial == 'o' && json[start + 2] == 'p') {
      return op(json, value);
    }
    if (scores != null && literal(json, start, SCORE) == nameEnd) {
      return score(json, value, scores);
    }
    return scalar(json, value);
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

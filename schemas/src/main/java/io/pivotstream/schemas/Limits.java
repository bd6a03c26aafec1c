package io.pivotstream.schemas;

import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** The sizes past which input is refused. */
public final class Limits {
  /** The longest id of a vertex, a run or a rule, in UTF-8 bytes. */
  public static final int ID_BYTES = 1024;

  /** The largest record of the edges, control or rules topic. */
  public static final int RECORD_BYTES = 1 << 20;

  /** The deepest nesting of JSON objects and arrays in a record. */
  public static final int NESTING = 64;

  /** The largest HTTP request body. */
  public static final int BODY_BYTES = 64 << 20;

  /** The longest note on a rule, in UTF-8 bytes. */
  public static final int NOTE_BYTES = 2048;

  /** The most rules that a graph can have. */
  public static final int RULES = 1_000_000;

  private Limits() {}

  /**
   * Checks the id of a vertex, a run or a rule.
   *
   * @throws IllegalArgumentException naming the field, if the id is empty, too long or not Unicode
   */
  public static void checkId(String field, String id) {
    if (id.isEmpty()) {
      throw new IllegalArgumentException("\"" + field + "\" is empty");
    }
    checkText(field, id, ID_BYTES);
  }

  static void checkText(String field, String text, int mostBytes) {
    for (int at = 0; at < text.length(); ) {
      int point = text.codePointAt(at);
      if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
        throw new IllegalArgumentException("\"" + field + "\" holds half of a surrogate pair");
      }
      at += Character.charCount(point);
    }
    if (text.length() > mostBytes / 3 && text.getBytes(StandardCharsets.UTF_8).length > mostBytes) {
      throw new IllegalArgumentException(
          String.format(Locale.ROOT, "\"%s\" is over the limit of %,d bytes", field, mostBytes));
    }
  }
}

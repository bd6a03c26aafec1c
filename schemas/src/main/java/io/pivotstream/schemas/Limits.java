package io.pivotstream.schemas;

import java.nio.charset.StandardCharsets;

/** The sizes past which input is refused. */
public final class Limits {
  /** The longest vertex id or run id, in UTF-8 bytes. */
  public static final int ID_BYTES = 1024;

  /** The largest edge or control record. */
  public static final int RECORD_BYTES = 1 << 20;

  /** The deepest nesting of JSON objects and arrays in a record. */
  public static final int NESTING = 64;

  /** The largest HTTP request body. */
  public static final int BODY_BYTES = 64 << 20;

  private Limits() {}

  /**
   * Checks a vertex id or a run id.
   *
   * @throws IllegalArgumentException naming the field, if the id is empty, too long or not Unicode
   */
  public static void checkId(String field, String id) {
    if (id.isEmpty()) {
      throw new IllegalArgumentException("\"" + field + "\" is empty");
    }
    for (int at = 0; at < id.length(); ) {
      int point = id.codePointAt(at);
      if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
        throw new IllegalArgumentException("\"" + field + "\" holds half of a surrogate pair");
      }
      at += Character.charCount(point);
    }
    if (id.length() > ID_BYTES / 3 && id.getBytes(StandardCharsets.UTF_8).length > ID_BYTES) {
      throw new IllegalArgumentException("\"" + field + "\" is over the limit of 1,024 bytes");
    }
  }
}

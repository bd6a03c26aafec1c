package io.pivotstream.input;

/**
 * Shows a user's text in a message: short, on one line, with nothing that a terminal would obey.
 */
public final class Excerpt {
  private static final int LENGTH = 40;

  private Excerpt() {}

  /** The start of the text, in double quotes. */
  public static String quote(String text) {
    return '"' + of(text, LENGTH) + '"';
  }

  /** About this much of the text's start, with invisible characters spelled out. */
  public static String of(String text, int length) {
    StringBuilder shown = new StringBuilder();
    int at = 0;
    while (shown.length() < length && at < text.length()) {
      int point = text.codePointAt(at);
      at += Character.charCount(point);
      if (point == '\t') {
        shown.append("\\t");
      } else if (invisible(point)) {
        shown.append(String.format("\\u%04x", point));
      } else {
        shown.appendCodePoint(point);
      }
    }
    return at < text.length() ? shown + "..." : shown.toString();
  }

  private static boolean invisible(int point) {
    return switch (Character.getType(point)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          true;
      default -> false;
    };
  }
}

package io.pivotstream.files.text;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;

/** Counts the lines of one kind, for a notice. */
public final class LineCount {
  private final Source source;
  private long count;
  private long firstLine;

  public LineCount(Source source) {
    this.source = source;
  }

  public void add(long line) {
    if (count++ == 0) {
      firstLine = line;
    }
  }

  public boolean any() {
    return count > 0;
  }

  public long firstLine() {
    return firstLine;
  }

  /** Such as "1 row (line 7)" or "1,200 rows (the first on line 7)". */
  public String describe(String noun) {
    return count(count, noun)
        + (count == 1 ? " (" : " (the first on ")
        + source.place(firstLine)
        + ")";
  }

  /** Such as "1 edge" or "1,200 edges". */
  public static String count(long count, String noun) {
    String plural = noun.equals("vertex") ? "vertices" : noun + "s";
    return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? noun : plural);
  }

  /** Adds the notice if there are any rows, with their description in place of its {@code %s}. */
  public void noteRows(List<String> notices, String notice) {
    if (any()) {
      notices.add(notice.replaceFirst("%s", Matcher.quoteReplacement(describe("row"))));
    }
  }
}

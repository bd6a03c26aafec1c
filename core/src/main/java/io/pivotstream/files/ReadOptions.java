package io.pivotstream.files;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a graph file leaves open.
 *
 * @param columns empty, or the two ends and perhaps the score, each by name or by number from 1
 * @param minScore rows that score less are no edge
 * @param encoding for a file with no byte-order mark; null for UTF-8 or else Windows-1252
 * @param header whether the table has one; null to tell from its content
 * @param comments whether a line that starts with {@code #} or {@code %} is a comment
 */
public record ReadOptions(
    FileFormat format,
    List<String> columns,
    @Nullable Double minScore,
    @Nullable Charset encoding,
    @Nullable Boolean header,
    boolean comments) {
  public static final ReadOptions DEFAULT =
      new ReadOptions(FileFormat.AUTO, List.of(), null, null, null, true);

  public ReadOptions {
    columns = columns.stream().map(String::strip).toList();
    if (columns.size() == 1 || columns.size() > 3 || columns.contains("")) {
      throw new InputException(
          "--columns takes two or three names or numbers, such as source,target or 1,2,3.");
    }
    if (columns.stream().distinct().count() < columns.size()) {
      throw new InputException("--columns names one column twice.");
    }
    if (minScore != null && minScore.isNaN()) {
      throw new InputException("--min-score must be a number.");
    }
    if (minScore != null && columns.size() == 2) {
      throw new InputException("--min-score needs a score. Use --columns U,V,SCORE.");
    }
  }

  /** Whether the user named the two ends and no score, which keeps every row. */
  public boolean ignoresScores() {
    return columns.size() == 2;
  }
}

package io.pivotstream.files;

import io.pivotstream.input.ScoreRange;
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
 * @param scoreRange the scale of the scores, to which they are clipped; null for 0 to 1
 */
public record ReadOptions(
    FileFormat format,
    List<String> columns,
    @Nullable Double minScore,
    @Nullable Charset encoding,
    @Nullable Boolean header,
    boolean comments,
    ScoreUse scoreUse,
    @Nullable ScoreRange scoreRange) {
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

  /** Options under which scores only decide which rows are edges. */
  public ReadOptions(
      FileFormat format,
      List<String> columns,
      @Nullable Double minScore,
      @Nullable Charset encoding,
      @Nullable Boolean header,
      boolean comments) {
    this(format, columns, minScore, encoding, header, comments, ScoreUse.FILTER, null);
  }

  /** The same options, with the scores read for this use. */
  public ReadOptions withScoreUse(ScoreUse use) {
    return new ReadOptions(format, columns, minScore, encoding, header, comments, use, scoreRange);
  }

  /** Whether the user asked for something that only scores can give. */
  public boolean asksForScores() {
    return scoreUse == ScoreUse.WEIGH || minScore != null;
  }

  /** Whether the user named the two ends and no score, which keeps every row. */
  public boolean ignoresScores() {
    return columns.size() == 2;
  }
}

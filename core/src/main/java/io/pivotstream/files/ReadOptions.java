package io.pivotstream.files;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.input.ScoreRange;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file leaves open.
 *
 * @param columns empty, or the two ends and perhaps the score, each by name or by number from 1.
 *     For labels they are the vertex and its cluster.
 * @param minScore rows that score less are no edge
 * @param encoding for a graph with no byte-order mark, and for another file that is not UTF-8; null
 *     for UTF-8 or else Windows-1252
 * @param header whether the table has one; null to tell from its content
 * @param comments whether a line that starts with {@code #} or {@code %} is a comment
 * @param scoreRange the scale of the scores, to which they are clipped; null for 0 to 1
 */
public record ReadOptions(
    FileKind kind,
    FileFormat format,
    List<String> columns,
    @Nullable Double minScore,
    @Nullable Charset encoding,
    @Nullable Boolean header,
    boolean comments,
    ScoreUse scoreUse,
    @Nullable ScoreRange scoreRange,
    IdScope idScope) {
  public static final ReadOptions DEFAULT = of(FileKind.GRAPH, List.of(), null);

  public ReadOptions {
    columns = columns.stream().map(String::strip).toList();
    if (columns.size() == 1 || columns.size() > 3 || columns.contains("")) {
      throw new InputException(
          kind.columnsOption
              + (kind == FileKind.GRAPH
                  ? " takes two or three names or numbers, such as source,target or 1,2,3."
                  : " takes two names or numbers, such as id,entity or 1,3."));
    }
    if (columns.stream().distinct().count() < columns.size()) {
      throw new InputException(kind.columnsOption + " names one column twice.");
    }
    if (minScore != null && minScore.isNaN()) {
      throw new InputException("--min-score must be a number.");
    }
    if (minScore != null && columns.size() == 2) {
      throw new InputException("--min-score needs a score. Use --columns U,V,SCORE.");
    }
  }

  /** The options that any kind of file takes. */
  public static ReadOptions of(FileKind kind, List<String> columns, @Nullable Charset encoding) {
    return new ReadOptions(
        kind,
        FileFormat.AUTO,
        columns,
        null,
        encoding,
        null,
        true,
        ScoreUse.FILTER,
        null,
        IdScope.AUTO);
  }

  /** The same options, with the scores read for this use. */
  public ReadOptions withScoreUse(ScoreUse use) {
    return new ReadOptions(
        kind, format, columns, minScore, encoding, header, comments, use, scoreRange, idScope);
  }

  ReadOptions withIdScope(IdScope scope) {
    return new ReadOptions(
        kind, format, columns, minScore, encoding, header, comments, scoreUse, scoreRange, scope);
  }

  public boolean isGraph() {
    return kind == FileKind.GRAPH;
  }

  /** Picks a message's remedy. Options such as {@code --header} apply to the graph alone. */
  public String advise(String forGraph, String forOthers) {
    return isGraph() ? forGraph : forOthers;
  }

  /** Whether the user asked for something that only scores can give. */
  public boolean asksForScores() {
    return scoreUse == ScoreUse.WEIGH || scoreUse == ScoreUse.DEFER || minScore != null;
  }

  /** Whether the user named the two ends and no score, which keeps every row. */
  public boolean ignoresScores() {
    return columns.size() == 2;
  }

  public ScoreRange rangeOrUnit() {
    return requireNonNullElse(scoreRange, ScoreRange.UNIT);
  }
}

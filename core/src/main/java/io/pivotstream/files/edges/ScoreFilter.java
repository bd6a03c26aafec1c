package io.pivotstream.files.edges;

import io.pivotstream.files.table.Cells;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides from a row's score whether it is an edge, and accounts for those decisions. */
final class ScoreFilter {
  /** A matcher that gives a pair less than this chance thinks it more likely no match. */
  private static final double EVEN_ODDS = 0.5;

  private final LineReader lines;
  private final @Nullable Double minimum;
  private final LineCount notPositive = new LineCount();
  private final LineCount belowMinimum = new LineCount();
  private final LineCount belowEvenOdds = new LineCount();
  private final LineCount unscored = new LineCount();
  private double highest;

  ScoreFilter(LineReader lines, @Nullable Double minimum) {
    this.lines = lines;
    this.minimum = minimum;
  }

  boolean hasMinimum() {
    return minimum != null;
  }

  boolean passes(long line, String cell) {
    if (cell.isEmpty() && minimum == null) {
      unscored.add(line);
      return true;
    }
    double score = Cells.chosenScore(cell);
    if (Double.isNaN(score)) {
      throw lines.error(
          line,
          (cell.isEmpty()
                  ? "the score is missing"
                  : "the score " + Excerpt.quote(cell) + " is not a number")
              + ". Mend the row, or ignore the scores with --columns U,V.");
    }
    highest = Math.max(highest, score);
    if (score <= 0) {
      notPositive.add(line);
      return false;
    }
    if (minimum != null && score < minimum) {
      belowMinimum.add(line);
      return false;
    }
    if (score < EVEN_ODDS) {
      belowEvenOdds.add(line);
    }
    return true;
  }

  List<String> notices() {
    List<String> notices = new ArrayList<>();
    notPositive.noteRows(
        notices, "Left out %s with a score of zero or less. --columns U,V keeps such rows.");
    if (minimum != null) {
      belowMinimum.noteRows(notices, "Left out %s with a score under " + text(minimum) + ".");
      boolean tooLow = minimum > 0 && minimum < 1 && highest > 1 && !belowMinimum.any();
      boolean tooHigh = minimum > highest && belowMinimum.any();
      if (tooLow || tooHigh) {
        notices.add(
            "The highest score is " + text(highest) + ". Is --min-score on the same scale?");
      }
    } else if (highest <= 1) {
      belowEvenOdds.noteRows(
          notices,
          "Kept %s with a score under 0.5, each as a full edge. To leave out unlikely pairs, use --min-score.");
    }
    unscored.noteRows(notices, "Kept %s with no score.");
    return notices;
  }

  private static String text(double score) {
    return Double.isInfinite(score)
        ? Double.toString(score)
        : BigDecimal.valueOf(score).stripTrailingZeros().toPlainString();
  }
}

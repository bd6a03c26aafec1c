package io.pivotstream.files.edges;

import static io.pivotstream.input.ScoreRange.format;

import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.ScoreRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads each row's score, decides from it whether the row is an edge, and accounts for those
 * decisions. Scores stay on the file's own scale, and NaN stands for a row that has none.
 */
final class ScoreFilter {
  /** A matcher that gives a pair less than this chance thinks it more likely no match. */
  private static final double EVEN_ODDS = 0.5;

  private final LineReader lines;
  private final ReadOptions options;
  private final boolean weighted;
  private final @Nullable Double minimum;
  private final ScoreRange range;
  private final LineCount atLowEnd = new LineCount();
  private final LineCount belowMinimum = new LineCount();
  private final LineCount belowEvenOdds = new LineCount();
  private final LineCount outOfRange = new LineCount();
  private final LineCount unscored = new LineCount();
  private double highest = Double.NEGATIVE_INFINITY;
  private boolean graded;

  ScoreFilter(LineReader lines, ReadOptions options) {
    this.lines = lines;
    this.options = options;
    weighted = options.scoreUse() == ScoreUse.WEIGH;
    minimum = options.minScore();
    range = Objects.requireNonNullElse(options.scoreRange(), ScoreRange.UNIT);
  }

  /** The score in a row of an edge list. */
  double ofEdge(long line, String cell) {
    if (cell.isEmpty() && (minimum == null || weighted)) {
      unscored.add(line);
      return Double.NaN;
    }
    return checked(line, cell, Cells.chosenScore(cell));
  }

  /**
   * The score of a change. As in a message it may be left out, and is checked only if it counts.
   */
  double ofChange(long line, boolean remove, String cell) {
    double score = cell.isEmpty() ? Double.NaN : Cells.chosenScore(cell);
    if (Double.isNaN(score) && (cell.isEmpty() || !options.asksForScores())) {
      if (!remove && options.asksForScores()) {
        unscored.add(line);
      }
      return Double.NaN;
    }
    score = checked(line, cell, score);
    if (!remove && minimum != null && score < minimum) {
      belowMinimum.add(line);
    }
    return score;
  }

  /** Whether a row of an edge list with this score is an edge. */
  boolean passes(long line, double score) {
    if (!weighted && score <= range.low()) {
      atLowEnd.add(line);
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

  private double checked(long line, String cell, double score) {
    if (Double.isNaN(score)) {
      throw lines.error(
          line,
          (cell.isEmpty()
                  ? "the score is missing"
                  : "the score " + Excerpt.quote(cell) + " is not a number")
              + ". Mend the row, or ignore the scores with --columns U,V.");
    }
    if (!range.contains(score)) {
      if (weighted && options.scoreRange() == null) {
        throw lines.error(
            line,
            "the score "
                + Excerpt.quote(cell)
                + " is not from 0 to 1. Name the file's scale with --score-range LOW,HIGH, such as 0,100.");
      }
      outOfRange.add(line);
    }
    highest = Math.max(highest, score);
    graded |= score > range.low() && score < range.high();
    return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, score)); // JSON has no infinity.
  }

  List<String> notices() {
    List<String> notices = new ArrayList<>();
    String low = range.low() == 0 ? "zero" : format(range.low());
    String remedy =
        options.scoreUse() == ScoreUse.FORWARD
            ? "For a weighted graph, --weighted sends such rows."
            : "--columns U,V keeps such rows.";
    atLowEnd.noteRows(notices, "Left out %s with a score of " + low + " or less. " + remedy);
    if (minimum != null) {
      belowMinimum.noteRows(notices, "Left out %s with a score under " + format(minimum) + ".");
      boolean tooLow = minimum > 0 && minimum < 1 && highest > 1 && !belowMinimum.any();
      boolean tooHigh = minimum > highest && belowMinimum.any();
      if (tooLow || tooHigh) {
        notices.add(otherScale("--min-score"));
      }
    }
    if (options.scoreRange() != null) {
      outOfRange.noteRows(notices, "Clipped the score of %s to --score-range " + range + ".");
      if (graded && highest <= 1 && range.high() >= 2) {
        notices.add(otherScale("--score-range"));
      }
    } else if (!weighted && minimum == null && highest <= 1) {
      belowEvenOdds.noteRows(notices, "Kept %s with a score under 0.5, each as a full edge.");
    }
    unscored.noteRows(
        notices,
        weighted ? "Kept %s with no score, each as a sure match." : "Kept %s with no score.");
    if (!weighted && graded && options.scoreRange() != null) {
      notices.add("The size of a score counts only with --weighted.");
    } else if (!weighted && graded && !outOfRange.any()) {
      notices.add(
          "The scores look like probabilities. They count only with --weighted, which usually finds truer clusters.");
    }
    return notices;
  }

  private String otherScale(String option) {
    return "The highest score is " + format(highest) + ". Is " + option + " on the same scale?";
  }
}

package io.pivotstream.files.edges;

import static io.pivotstream.input.ScoreRange.format;

import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.files.table.ScoreCell;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.Source;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.ScoreRange;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads each row's score, decides from it whether the row is an edge, and accounts for those
 * decisions. Scores stay on the file's own scale, and NaN stands for a row that has none.
 */
final class ScoreFilter {
  /** A matcher that gives a pair less than this chance thinks it more likely no match. */
  private static final double EVEN_ODDS = 0.5;

  private final Source source;
  private final ReadOptions options;
  private final boolean weighted;
  private final @Nullable Double minimum;
  private final ScoreRange range;
  private final LineCount atLowEnd;
  private final LineCount belowMinimum;
  private final LineCount belowEvenOdds;
  private final LineCount outOfRange;
  private final LineCount unscored;
  private String keepingRows;
  private double highest = Double.NEGATIVE_INFINITY;
  private boolean graded;

  ScoreFilter(Source source, ReadOptions options) {
    this.source = source;
    this.options = options;
    weighted = options.scoreUse() == ScoreUse.WEIGH;
    minimum = options.minScore();
    range = options.rangeOrUnit();
    keepingRows = options.kind().columnsOption + " 1,2";
    atLowEnd = new LineCount(source);
    belowMinimum = new LineCount(source);
    belowEvenOdds = new LineCount(source);
    outOfRange = new LineCount(source);
    unscored = new LineCount(source);
  }

  void adviseKeepingRows(String option) {
    keepingRows = option;
  }

  /** The score in a row of an edge list. */
  double ofEdge(long line, ScoreCell cell) {
    if (cell.isMissing() && (minimum == null || weighted)) {
      unscored.add(line);
      return Double.NaN;
    }
    return checked(line, cell);
  }

  /**
   * The score of a change. As in a message it may be left out, and is checked only if it counts.
   */
  double ofChange(long line, boolean remove, ScoreCell cell) {
    if (Double.isNaN(cell.value()) && (cell.isMissing() || !options.asksForScores())) {
      if (!remove && options.asksForScores()) {
        unscored.add(line);
      }
      return Double.NaN;
    }
    double score = checked(line, cell);
    if (!remove && minimum != null && score < minimum) {
      belowMinimum.add(line);
    }
    return score;
  }

  /** Whether a row of an edge list with this score is an edge. */
  boolean passes(long line, double score) {
    // A minimum that the user gives replaces the one at the low end.
    if (!options.asksForScores() && score <= range.low()) {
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

  /** Whether a pair that is known not to match is kept, as an edge that repels. */
  boolean keepsLowest() {
    return weighted && (minimum == null || minimum <= range.low());
  }

  private double checked(long line, ScoreCell cell) {
    double score = cell.value();
    if (Double.isNaN(score)) {
      throw source.error(
          line,
          (cell.isMissing()
                  ? "the score is missing"
                  : "the score " + Excerpt.quote(cell.text()) + " is not a number")
              + ". Mend the row"
              + (minimum == null ? ", or use " + keepingRows + " to ignore the scores." : "."));
    }
    if (!range.contains(score)) {
      if (weighted && options.scoreRange() == null) {
        throw source.error(
            line,
            "the score "
                + Excerpt.quote(cell.text())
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
            ? "For a weighted graph, --weighted sends such rows"
                + (outOfRange.any() ? ", given the scale in --score-range." : ".")
            : keepingRows + " keeps such rows.";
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
    } else if (!options.asksForScores() && highest <= 1) {
      belowEvenOdds.noteRows(notices, "Kept %s with a score under 0.5, each as a full edge.");
    }
    unscored.noteRows(
        notices,
        weighted ? "Kept %s with no score, each as a sure match." : "Kept %s with no score.");
    boolean unweighed = options.isGraph() && !weighted && graded;
    if (unweighed && options.scoreRange() != null) {
      notices.add("The size of a score counts only with --weighted.");
    } else if (unweighed && !outOfRange.any()) {
      notices.add(
          "The scores look like probabilities. They count only with --weighted, which usually finds truer clusters.");
    }
    return notices;
  }

  private String otherScale(String option) {
    return "The highest score is " + format(highest) + ". Is " + option + " on the same scale?";
  }
}

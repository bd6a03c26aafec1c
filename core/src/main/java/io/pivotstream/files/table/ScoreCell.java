package io.pivotstream.files.table;

import org.jspecify.annotations.Nullable;

/**
 * A cell that is read as a score.
 *
 * @param value NaN if the cell is missing or is no score
 * @param written null for a number that was never text
 */
public record ScoreCell(double value, @Nullable String written) {
  public static final ScoreCell MISSING = of("");

  public static ScoreCell of(String cell) {
    return new ScoreCell(cell.isEmpty() ? Double.NaN : Cells.chosenScore(cell), cell);
  }

  /** Whether the cell is empty, or says so as NA and NULL do. */
  public boolean isMissing() {
    return Double.isNaN(value) && Cells.isMissing(text());
  }

  public String text() {
    return written == null ? Double.toString(value) : written;
  }
}

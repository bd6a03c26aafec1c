package io.pivotstream.files.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Spreads the dictionary that NetworkX writes after an edge's ids over a column for each key. */
final class EdgeAttributes {
  /** The ids come first. */
  static final int FIRST_COLUMN = 2;

  private static final int MAX_KEYS = 100;

  /** Such as {@code 'weight': 0.9} and {@code 'weight': np.float64(0.9)}. */
  private static final Pattern ENTRY =
      Pattern.compile("'([^']{1,200})':\\s*+(?:np\\.\\w++\\()?+'?+([^,')}]*+)");

  private final List<String> keys = new ArrayList<>();

  /** Whether each of these rows ends in a dictionary. */
  static boolean fits(RowSample data) {
    return data.column(FIRST_COLUMN).all(cell -> cell.startsWith("{'") || cell.equals("{}"));
  }

  /** Those of the rows so far, in the order of their columns. */
  List<String> keys() {
    return keys;
  }

  Row spread(Row row) {
    if (row.width() <= FIRST_COLUMN) {
      return row;
    }
    List<String> cells = new ArrayList<>(row.cells().subList(0, FIRST_COLUMN));
    Matcher entry =
        ENTRY.matcher(
            String.join(",", row.cells().subList(FIRST_COLUMN, row.width())).replace(":,", ":"));
    while (entry.find()) {
      String key = entry.group(1);
      if (!keys.contains(key) && keys.size() < MAX_KEYS) {
        keys.add(key);
      }
      if (keys.contains(key)) {
        int column = FIRST_COLUMN + keys.indexOf(key);
        cells.addAll(Collections.nCopies(Math.max(0, column + 1 - cells.size()), ""));
        cells.set(column, entry.group(2).strip());
      }
    }
    return new Row(row.line(), cells);
  }
}

package io.pivotstream.files.formats;

import io.pivotstream.files.InputException;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.parquet.ParquetTable;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnName;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.JsonTable;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.Table;
import io.pivotstream.files.table.TextTable;
import io.pivotstream.files.table.UnsupportedFormats;
import io.pivotstream.files.text.InputFiles;
import io.pivotstream.files.text.Line;
import io.pivotstream.files.text.LineReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Opens a file as a {@link Table}, for the readers of edges, labels and rules. */
final class TableOpener {
  private TableOpener() {}

  /** Opens delimited text that holds edges. */
  static TextTable edges(LineReader lines, ReadOptions options) {
    TextTable table =
        new TextTable(
            lines,
            options,
            row -> isHeaderOfEdges(row, options.columns()),
            rows -> options.header());
    if (table.heading().header() == null && table.heading().data().size() == 0) {
      throw noRows(lines, options);
    }
    UnsupportedLayouts.refuse(table, options);
    return table;
  }

  /**
   * Opens labels or rules, whose content alone tells their format. {@link TextTable} explains the
   * last two parameters.
   */
  static Table labelsOrRules(
      InputFiles files,
      ReadOptions options,
      Predicate<Row> known,
      Function<List<Row>, @Nullable Boolean> headed) {
    if (files.isParquet()) {
      return new ParquetTable(files);
    }
    LineReader lines = lines(files, options);
    if (JsonTable.fits(lines)) {
      return new JsonTable(lines);
    }
    UnsupportedFormats.refuse(lines);
    return new TextTable(lines, options, known, headed);
  }

  /** Labels that pivotstream wrote are UTF-8, whatever their graph was in. */
  static LineReader lines(InputFiles files, ReadOptions options) {
    return options.isGraph()
        ? new LineReader(files, options.encoding(), null)
        : new LineReader(files, null, options.encoding());
  }

  /** What was passed over or guessed, and which columns had none of these roles. */
  static List<String> notices(Table table, List<Integer> used) {
    List<String> notices = new ArrayList<>(table.notices());
    if (table instanceof TextTable text && text.disabledRows().any()) {
      notices.add(
          "Skipped "
              + text.disabledRows().describe("comment")
              + " in the form of a row. Quote ids that start with # or %.");
    }
    String unused = table.ignored(used);
    if (!unused.isEmpty()) {
      notices.add(unused);
    }
    return notices;
  }

  private static boolean isHeaderOfEdges(Row row, List<String> given) {
    boolean data = Cells.isSign(row.cell(0)) || row.cells().stream().anyMatch(Cells::isNumber);
    if (given.isEmpty() && (data || row.width() < 2)) {
      return false;
    }
    List<ColumnName> names = row.names();
    // No vertex is called left_id, though one may be called id_1 or id_a.
    Predicate<ColumnPair> known =
        pair ->
            pair.isUsual()
                || (names.get(pair.first()).isId() && pair.side().matches("l|\\p{L}{2,}"));
    return ColumnName.hasAll(names, given)
        || (!data && ColumnPair.named(names).stream().anyMatch(known));
  }

  private static InputException noRows(LineReader lines, ReadOptions options) {
    for (Line line = lines.next(); line != null; line = lines.next()) {
      if (!Cells.trim(line.text()).isEmpty()) {
        return lines.error(
            "the file starts with nothing but comments and empty rows. If ids start with # or %, "
                + options.advise("use --no-comments.", "quote them."));
      }
    }
    return lines.error("the file is empty.");
  }
}

package io.pivotstream.files.formats;

import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.parquet.ParquetTable;
import io.pivotstream.files.roles.Choice;
import io.pivotstream.files.table.JsonTable;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.Table;
import io.pivotstream.files.table.TextTable;
import io.pivotstream.files.table.UnsupportedFormats;
import io.pivotstream.files.text.InputFiles;
import io.pivotstream.files.text.LineReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Opens a file of labels or rules, whose content alone tells its format. */
final class Tables {
  private Tables() {}

  /** {@link TextTable} explains the last two parameters. */
  static Table open(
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
  static List<String> notices(Table table, Choice choice, List<Integer> used) {
    List<String> notices = new ArrayList<>(table.notices());
    if (table instanceof TextTable text && text.disabledRows().any()) {
      notices.add(
          "Skipped "
              + text.disabledRows().describe("comment")
              + " in the form of a row. Quote ids that start with # or %.");
    }
    String unused = choice.unused(used);
    if (!unused.isEmpty()) {
      notices.add(unused);
    }
    return notices;
  }
}

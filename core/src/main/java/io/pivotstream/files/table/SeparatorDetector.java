package io.pivotstream.files.table;

import static io.pivotstream.files.table.Separator.COMMA;
import static io.pivotstream.files.table.Separator.PIPE;
import static io.pivotstream.files.table.Separator.SEMICOLON;
import static io.pivotstream.files.table.Separator.SPACES;
import static io.pivotstream.files.table.Separator.TAB;

import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.text.LineReader;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tells a table's separator from its first lines. */
final class SeparatorDetector {
  private final LineReader lines;
  private final ReadOptions options;
  private final Map<Separator, RowReader> readers = new EnumMap<>(Separator.class);

  private SeparatorDetector(LineReader lines, PrintedTable printed, ReadOptions options) {
    this.lines = lines;
    this.options = options;
    for (Separator separator : Separator.values()) {
      readers.put(separator, new RowReader(lines, separator, printed, options));
    }
  }

  /** The file's rows, split by the separator that the options or the content name. */
  static RowReader rows(LineReader lines, ReadOptions options, Predicate<Row> isHeader) {
    lines.checkSample();
    String first = lines.sample().isEmpty() ? "" : lines.sample().get(0).text();
    PrintedTable printed = PrintedTable.of(lines.sample());
    Separator chosen = null;
    for (Separator separator : Separator.values()) {
      boolean declared = chosen == null && first.equals("sep=" + separator.symbol);
      if (declared || separator.format == options.format()) {
        chosen = separator;
      }
    }
    if (printed.barred()) {
      chosen = PIPE;
    } else if (chosen == null) {
      SeparatorDetector detector = new SeparatorDetector(lines, printed, options);
      chosen = detector.byHeader(isHeader);
      return Objects.requireNonNull(
          detector.readers.get(chosen == null ? detector.byRows() : chosen));
    }
    return new RowReader(lines, chosen, printed, options);
  }

  /** The separator that brings out a known header, and splits most of the rows from there on. */
  private @Nullable Separator byHeader(Predicate<Row> isHeader) {
    for (Separator separator : List.of(TAB, SEMICOLON, COMMA, PIPE, SPACES)) {
      List<Row> rows = sample(separator);
      for (int i = 0; i < Math.min(rows.size(), TableHeading.MAX_ROWS_ABOVE); i++) {
        List<Row> table = rows.subList(i, rows.size());
        if (isHeader.test(rows.get(i))
            && splits(rows.get(i))
            && 2 * split(table) > table.size()
            && !TableHeading.isSentence(separator, new RowSample(table))) {
          return separator == TAB && mixesTabsAndSpaces() ? SPACES : separator;
        }
      }
    }
    return null;
  }

  private Separator byRows() {
    List<Row> words = sample(SPACES);
    long tabs = split(sample(TAB));
    long semicolons = split(sample(SEMICOLON));
    long commas = split(sample(COMMA));
    long most = Math.max(tabs, Math.max(semicolons, commas));
    if (most > 0 && 2 * most >= words.size()) {
      if (tabs == most) {
        return mixesTabsAndSpaces() ? SPACES : TAB;
      }
      if (words.stream().allMatch(SeparatorDetector::isSpacedDespiteCommas)) {
        return SPACES;
      }
      return semicolons == commas ? semicolonOrComma() : semicolons == most ? SEMICOLON : COMMA;
    }
    long spaces = split(words);
    if (split(sample(PIPE)) > Math.max(spaces, most)) {
      return PIPE;
    }
    if (most <= spaces) {
      return SPACES;
    }
    return tabs == most ? TAB : semicolons == most ? SEMICOLON : COMMA;
  }

  /** Such as {@code + a,1 b,2}, {@code ann bob 0,5} or a row with NetworkX's attributes. */
  private static boolean isSpacedDespiteCommas(Row words) {
    if (Cells.isSign(words.cell(0))) {
      return true;
    }
    return words.width() >= 3
        && !(words.cell(0) + words.cell(1)).matches("(?s).*[,;].*")
        && (words.cell(2).startsWith("{")
            || words.cells().stream().skip(2).allMatch(Cells::isNumber));
  }

  /** Both split every row. Commas give way where they are decimal, or read as in "Lee, Ann". */
  private Separator semicolonOrComma() {
    for (Row row : sample(SEMICOLON)) {
      for (String cell : row.cells()) {
        if (!Cells.isNumber(cell) && cell.replace(", ", "").contains(",")) {
          throw lines.error(
              row.line(),
              "commas and semicolons both split the rows. "
                  + options.advise(
                      "Use --format csv or --format semicolon.",
                      "Quote the cells, or start the file with a line such as sep=;"));
        }
      }
    }
    return SEMICOLON;
  }

  /** Whether some rows have spaces where the others have tabs, and no id holds a space. */
  private boolean mixesTabsAndSpaces() {
    List<Row> rows = sample(TAB).stream().dropWhile(row -> row.width() < 2).toList();
    return rows.stream().anyMatch(row -> row.width() == 1 && row.cell(0).contains(" "))
        && rows.stream()
            .filter(row -> row.width() > 1)
            .noneMatch(row -> row.cells().stream().anyMatch(cell -> cell.contains(" ")));
  }

  private List<Row> sample(Separator separator) {
    return Objects.requireNonNull(readers.get(separator)).sample();
  }

  private static long split(List<Row> rows) {
    return rows.stream().filter(SeparatorDetector::splits).count();
  }

  /** A first cell that ends in a separator shows that the cut fell on padding beside it. */
  private static boolean splits(Row row) {
    return row.width() >= 2
        && !row.cell(0).endsWith(",")
        && !row.cell(0).endsWith(";")
        && !row.cell(1).equals("|");
  }
}

package io.pivotstream.files.table;

import io.pivotstream.files.InputException;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.files.text.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A table in delimited text. */
public final class TextTable implements Table {
  /** Columns past these are counted, but never looked at. */
  private static final int MAX_COLUMNS = 2000;

  private final LineReader lines;
  private final ReadOptions options;
  private final RowReader rows;
  private final TableHeading heading;
  private final @Nullable EdgeAttributes attributes;
  private final RowSample sample;
  private final List<ColumnName> names = new ArrayList<>();
  private int maxWidth;
  private Row row = new Row(0, List.of());

  /**
   * Finds the separator and the header.
   *
   * @param known tells a header by its names alone
   * @param headed tells from the first rows whether there is a header; null if their look must
   */
  public TextTable(
      LineReader lines,
      ReadOptions options,
      Predicate<Row> known,
      Function<List<Row>, @Nullable Boolean> headed) {
    this.lines = lines;
    this.options = options;
    rows = SeparatorDetector.rows(lines, options, known);
    heading = TableHeading.find(rows, known, headed.apply(rows.sample()), options);
    rows.startBelow(heading);
    Row header = heading.header();
    RowSample data = heading.data();
    attributes = header == null && EdgeAttributes.fits(data) ? new EdgeAttributes() : null;
    sample = new RowSample(data.rows().stream().map(this::spread).toList());
    maxWidth = header == null ? Integer.MAX_VALUE : header.width();
    if (header != null) {
      header.cells().stream().limit(MAX_COLUMNS).map(ColumnName::of).forEach(names::add);
    } else {
      widen(
          attributes == null
              ? sample.width()
              : EdgeAttributes.FIRST_COLUMN + attributes.keys().size());
    }
  }

  public TableHeading heading() {
    return heading;
  }

  public Separator separator() {
    return rows.separator();
  }

  /** The comments such as {@code #ann,bob}, which would be rows if ids could start so. */
  public LineCount disabledRows() {
    return rows.disabled();
  }

  /** Whether the rows end in a dictionary, and so may be of any width. */
  public boolean hasAttributes() {
    return attributes != null;
  }

  /** With no header to go by, a row that is wider than this has a separator in a cell. */
  public void limitWidth(int width) {
    maxWidth = heading.header() == null ? width : maxWidth;
  }

  @Override
  public boolean hasHeader() {
    return heading.header() != null;
  }

  @Override
  public void checkWidth() {
    if (row.width() > maxWidth) {
      throw misfit(
          "expected %s, found %d (%s)"
              .formatted(LineCount.count(maxWidth, "column"), row.width(), TableHeading.show(row)),
          "Quote cells that hold the separator");
    }
  }

  public Row row() {
    return row;
  }

  @Override
  public Source source() {
    return lines.source();
  }

  @Override
  public List<ColumnName> names() {
    return names;
  }

  @Override
  public ColumnSample sample(int column) {
    return sample.column(column);
  }

  @Override
  public void select(ColumnPair ids, List<Integer> others) {
    // Every cell has to be found, to find the next.
  }

  @Override
  public boolean next() {
    Row next = rows.next();
    if (next == null) {
      return false;
    }
    row = spread(next);
    if (row.width() > names.size()) {
      widen(row.width());
    }
    return true;
  }

  @Override
  public long line() {
    return row.line();
  }

  @Override
  public String cell(int column) {
    return row.cell(column);
  }

  @Override
  public String unguardedId(int column) {
    return FormulaEscaping.remove(cell(column));
  }

  @Override
  public String form() {
    Row header = heading.header();
    return "%s, %s, %s"
        .formatted(
            lines.description(),
            separator().description,
            header == null ? "no header" : "header on " + source().place(header.line()));
  }

  @Override
  public List<String> notices() {
    List<String> notices = new ArrayList<>(lines.notices());
    notices.addAll(heading.notices(source()));
    notices.addAll(rows.notices());
    return notices;
  }

  @Override
  public InputException misfit(String problem) {
    return misfit(problem, "Mend the row");
  }

  @Override
  public InputException refuse(String problem) {
    Row header = heading.header();
    return header == null && sample.size() == 0
        ? lines.error(problem)
        : lines.error((header == null ? sample.rows().get(0) : header).line(), problem);
  }

  private InputException misfit(String problem, String remedy) {
    String otherFormat = " or, if the file is not " + separator().description + ", use --format.";
    return lines.error(row.line(), problem + ". " + remedy + options.advise(otherFormat, "."));
  }

  private Row spread(Row plain) {
    return attributes == null ? plain : attributes.spread(plain);
  }

  private void widen(int width) {
    for (int column = names.size(); column < Math.min(width, MAX_COLUMNS); column++) {
      int key = column - EdgeAttributes.FIRST_COLUMN;
      names.add(ColumnName.of(attributes == null || key < 0 ? "" : attributes.keys().get(key)));
    }
  }
}

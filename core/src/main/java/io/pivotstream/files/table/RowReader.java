package io.pivotstream.files.table;

import io.pivotstream.files.text.Line;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a table, without its comments and empty rows. */
public final class RowReader {
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A\\b|NAME\\?|[A-Z/0]{3,5}!)");

  private final LineReader lines;
  private final Separator separator;
  private final boolean comments;
  private final Supplier<@Nullable Line> more;
  private final LineCount disabled = new LineCount();
  private final LineCount repeatedHeaders = new LineCount();
  private long firstLine;
  private @Nullable Row header;

  RowReader(LineReader lines, Separator separator, boolean comments) {
    this.lines = lines;
    this.separator = separator;
    this.comments = comments;
    this.more = lines::next;
  }

  public Separator separator() {
    return separator;
  }

  /** The rows of the file's first lines. One with broken quotes stands as a single cell. */
  public List<Row> sample() {
    List<Row> rows = new ArrayList<>();
    Iterator<Line> sample = lines.sample().iterator();
    while (sample.hasNext()) {
      Line line = sample.next();
      if (!isComment(line)) {
        Row row = separator.split(line, () -> sample.hasNext() ? sample.next() : null);
        row = row == null ? new Row(line.number(), List.of(line.text())) : withoutRemark(row);
        if (row.width() > 0) {
          rows.add(row);
        }
      }
    }
    return rows;
  }

  /** The last comment above this line, split as if its marker were not there. */
  @Nullable Row commentAbove(long lineNumber) {
    Row last = null;
    for (Line line : lines.sample()) {
      if (line.number() < lineNumber && isComment(line)) {
        String text = line.text().replaceFirst("^\\s*[#%]+\\s*", "");
        last = text.isEmpty() ? last : separator.split(new Line(line.number(), text, "", false));
      }
    }
    return last;
  }

  /** Makes {@link #next} pass over the heading, and over its header wherever that comes again. */
  public void startBelow(TableHeading heading) {
    firstLine = heading.dataLine();
    header = heading.header();
  }

  public @Nullable Row next() {
    for (Line line = lines.next(); line != null; line = lines.next()) {
      if (line.number() < firstLine) {
        continue;
      }
      if (isComment(line)) {
        noteIfRow(line);
        continue;
      }
      Row row = separator.split(line, more);
      if (row == null) {
        throw lines.error(
            line.number(),
            "the quotes in "
                + Excerpt.quote(line.text())
                + " do not pair up within the limit of 1 MiB. Quote whole cells, and double any"
                + " quote inside one.");
      }
      row = withoutRemark(row);
      if (header != null && row.cells().equals(header.cells())) {
        repeatedHeaders.add(row.line());
      } else if (row.width() > 0) {
        return row;
      }
    }
    return null;
  }

  /** Final once the last row has been read. */
  public List<String> notices() {
    return repeatedHeaders.any()
        ? List.of("Skipped " + repeatedHeaders.describe("repeated header") + ".")
        : List.of();
  }

  /** The comments such as {@code #ann,bob}, which would be rows if ids could start so. */
  public LineCount disabled() {
    return disabled;
  }

  private void noteIfRow(Line line) {
    Row row = separator.split(line);
    if (row.filled() >= 2 && row.cell(0).matches("[#%][^\\s#%].*")) {
      disabled.add(line.number());
    }
  }

  private boolean isComment(Line line) {
    return comments ? isComment(line.text()) : isDirective(line.text());
  }

  public static boolean isComment(String text) {
    int at = 0;
    while (at < text.length() && text.charAt(at) != '\t' && Cells.isSpace(text.charAt(at))) {
      at++;
    }
    char first = at < text.length() ? text.charAt(at) : ' ';
    boolean marked = first == '%' || (first == '#' && !SPREADSHEET_ERROR.matcher(text).lookingAt());
    return marked || text.startsWith("// ", at) || isDirective(text);
  }

  /** A Markdown code fence, or the line that tells Excel the separator. */
  private static boolean isDirective(String text) {
    return text.startsWith("```") || (text.length() == 5 && text.startsWith("sep="));
  }

  /** Drops the remark from {@code ann bob # twins}. */
  private Row withoutRemark(Row row) {
    if (comments && separator == Separator.SPACES) {
      for (int column = 2; column < row.width(); column++) {
        if (row.cell(column).equals("#")) {
          return new Row(row.line(), row.cells().subList(0, column));
        }
      }
    }
    return row;
  }
}

package io.pivotstream.files.table;

import io.pivotstream.files.FileFormat;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.text.Line;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.files.text.Source;
import io.pivotstream.input.Excerpt;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a table, without its comments, empty rows, rules and footer. */
public final class RowReader {
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A\\b|NAME\\?|[A-Z/0]{3,5}!)");

  private final LineReader lines;
  private final Separator separator;
  private final ReadOptions options;
  private final PrintedTable printed;
  private final List<Row> sample = new ArrayList<>();
  private final RowSplitter splitter;
  private final LineCount disabled;
  private final LineCount repeatedHeaders;
  private final LineCount spanning;
  private long firstLine;
  private long lastLine;
  private @Nullable Row header;

  RowReader(LineReader lines, Separator separator, PrintedTable printed, ReadOptions options) {
    this.lines = lines;
    this.separator = separator;
    this.printed = printed;
    this.options = options;
    disabled = new LineCount(lines.source());
    repeatedHeaders = new LineCount(lines.source());
    spanning = new LineCount(lines.source());
    int usual = usualSeparators();
    Iterator<Line> first = lines.sample().iterator();
    RowSplitter sampler =
        new RowSplitter(
            separator, !printed.barred(), usual, '"', () -> first.hasNext() ? first.next() : null);
    for (Line line = sampler.nextLine(); line != null; line = sampler.nextLine()) {
      if (!isComment(line) && !printed.isDecoration(line)) {
        Row row = sampler.split(printed.unframe(line));
        row = row == null ? new Row(line.number(), List.of(line.text())) : withoutRemark(row);
        if (row.width() > 0) {
          sample.add(row);
        }
      }
    }
    splitter = new RowSplitter(separator, !printed.barred(), usual, sampler.escape(), lines::next);
  }

  /** Lines with no quotes show it best. */
  private int usualSeparators() {
    List<Line> split =
        lines.sample().stream()
            .filter(line -> !isComment(line) && separator.countIn(line) > 0)
            .toList();
    List<Line> plain = split.stream().filter(line -> line.text().indexOf('"') < 0).toList();
    return RowSample.commonest((plain.isEmpty() ? split : plain).stream().map(separator::countIn));
  }

  Separator separator() {
    return separator;
  }

  Source source() {
    return lines.source();
  }

  /** The rows of the file's first lines. One with broken quotes stands as a single cell. */
  List<Row> sample() {
    return sample;
  }

  /** The line that a printed table underlines as its header, or 0. */
  long underlined() {
    return printed.headerLine();
  }

  /** The last comment above this line, split as if its marker were not there. */
  @Nullable Row commentAbove(long lineNumber) {
    Row last = null;
    for (Line line : lines.sample()) {
      if (line.number() < lineNumber && isComment(line)) {
        String text = line.text().replaceFirst("^\\s*[#%]+\\s*", "");
        last = text.isEmpty() ? last : separator.split(line.withText(text));
      }
    }
    return last;
  }

  /** Makes {@link #next} pass over the heading, and over its header wherever that comes again. */
  void startBelow(TableHeading heading) {
    firstLine = heading.dataLine();
    header = heading.header();
  }

  @Nullable Row next() {
    for (Line line = splitter.nextLine(); line != null; line = splitter.nextLine()) {
      if (line.number() < firstLine) {
        continue;
      }
      if (isComment(line)) {
        noteIfRow(line);
      } else if (!printed.isDecoration(line)) {
        Row row = split(line);
        if (row.width() > 0 && !isHeaderAgain(row)) {
          return row;
        }
      } else if (printed.isCutShort(line)) {
        throw lines.error(
            line.number(), "the table was printed only in part. Write all of it to a file.");
      }
    }
    return null;
  }

  private Row split(Line line) {
    Row row = splitter.split(printed.unframe(line));
    if (row == null) {
      throw lines.error(
          line.number(),
          "the quotes in "
              + Excerpt.quote(line.text())
              + " do not pair up within the limit of 1 MiB. Quote whole cells, and double any"
              + " quote inside one.");
    }
    if (options.isGraph() && options.format() == FileFormat.AUTO && splitter.spannedRows(line)) {
      throw lines.error(
          line.number(),
          "a quote in %s takes in the next lines, which look like rows. Mend the quote, or use --format %s if they are one cell."
              .formatted(Excerpt.quote(line.text()), separator.format.option()));
    }
    if (splitter.spannedLines()) {
      spanning.add(line.number());
    }
    return withoutRemark(row);
  }

  /** Joined files repeat their header, and each part of a folder must. */
  private boolean isHeaderAgain(Row row) {
    if (header == null) {
      return false;
    }
    boolean again = row.cells().equals(header.cells());
    boolean opensPart = source().startsPartBetween(Math.max(lastLine, header.line()), row.line());
    lastLine = row.line();
    if (opensPart && !again) {
      throw lines.error(
          row.line(),
          "this part starts with %s, not with the header %s. Give every part the same header."
              .formatted(TableHeading.show(row), TableHeading.show(header)));
    }
    if (again && !opensPart) {
      repeatedHeaders.add(row.line());
    }
    return again;
  }

  /** Final once the last row has been read. */
  List<String> notices() {
    List<String> notices = new ArrayList<>();
    if (repeatedHeaders.any()) {
      notices.add("Skipped " + repeatedHeaders.describe("repeated header") + ".");
    }
    spanning.noteRows(notices, "Read %s with a line break inside quotes.");
    return notices;
  }

  /** The comments such as {@code #ann,bob}, which would be rows if ids could start so. */
  LineCount disabled() {
    return disabled;
  }

  private void noteIfRow(Line line) {
    Row row = separator.split(line);
    if (row.filled() >= 2 && row.cell(0).matches("[#%][^\\s#%].*")) {
      disabled.add(line.number());
    }
  }

  private boolean isComment(Line line) {
    return options.comments() ? isComment(line.text()) : isDirective(line.text());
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
    if (options.comments() && separator == Separator.SPACES) {
      for (int column = 2; column < row.width(); column++) {
        if (row.cell(column).equals("#")) {
          return new Row(row.line(), row.cells().subList(0, column));
        }
      }
    }
    return row;
  }
}

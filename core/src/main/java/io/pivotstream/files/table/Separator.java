package io.pivotstream.files.table;

import io.pivotstream.files.FileFormat;
import io.pivotstream.files.text.Line;
import io.pivotstream.files.text.LineReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into cells. Quoting is that of RFC 4180, except that padding may surround a quoted
 * cell. What is inside the quotes is kept exactly.
 */
public enum Separator {
  TAB('\t', "tab-separated", FileFormat.TSV),
  SEMICOLON(';', "semicolon-separated", FileFormat.SEMICOLON),
  COMMA(',', "comma-separated", FileFormat.CSV),
  SPACES(' ', "space-separated", FileFormat.TEXT),
  PIPE('|', "bar-separated", FileFormat.PIPE);

  final char symbol;
  public final String description;
  final FileFormat format;

  Separator(char symbol, String description, FileFormat format) {
    this.symbol = symbol;
    this.description = description;
    this.format = format;
  }

  /**
   * The row that starts on this line, or null if its quotes do not pair up within the line limit.
   *
   * @param more gives the following lines, for a quoted cell that holds a line break
   */
  @Nullable Row split(Line first, Supplier<@Nullable Line> more) {
    List<String> cells = new ArrayList<>(4);
    Line line = first;
    String text = line.text();
    long length = text.length();
    for (int at = skipPadding(text, 0); at < text.length(); at = skipPadding(text, at + 1)) {
      if (text.charAt(at) != '"') {
        int end = cellEnd(text, at);
        cells.add(Cells.trim(text, at, end));
        at = end;
        continue;
      }
      StringBuilder cell = new StringBuilder();
      at = appendQuoted(text, at + 1, cell);
      while (at < 0) {
        cell.append(line.ending());
        line = more.get();
        length += line == null ? 0 : line.text().length() + 1;
        if (line == null || length > LineReader.LIMIT) {
          return null;
        }
        text = line.text();
        at = appendQuoted(text, 0, cell);
      }
      int end = cellEnd(text, at);
      if (!Cells.trim(text, at, end).isEmpty()) {
        return null;
      }
      cells.add(cell.toString());
      at = end;
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return new Row(first.number(), cells);
  }

  /** The cells of one line, or none if its quotes do not pair up. */
  public Row split(Line line) {
    Row row = split(line, () -> null);
    return row == null ? new Row(line.number(), List.of()) : row;
  }

  /** Returns the position after the closing quote, or -1 if the line ends first. */
  private static int appendQuoted(String text, int from, StringBuilder cell) {
    int at = from;
    for (int quote = text.indexOf('"', at); quote >= 0; quote = text.indexOf('"', at)) {
      cell.append(text, at, quote);
      if (!text.startsWith("\"", quote + 1)) {
        return quote + 1;
      }
      cell.append('"');
      at = quote + 2;
    }
    cell.append(text, at, text.length());
    return -1;
  }

  private int skipPadding(String text, int from) {
    int at = from;
    while (at < text.length()
        && Cells.isSpace(text.charAt(at))
        && (this == SPACES || text.charAt(at) != symbol)) {
      at++;
    }
    return at;
  }

  private int cellEnd(String text, int from) {
    if (this != SPACES) {
      int end = text.indexOf(symbol, from);
      return end < 0 ? text.length() : end;
    }
    int at = from;
    while (at < text.length() && !isGap(text.charAt(at))) {
      at++;
    }
    return at;
  }

  private static boolean isGap(char c) {
    return c == ' ' || c == '\t' || c == '\u00A0';
  }
}

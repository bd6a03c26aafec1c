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
   * @param escape what stands before a quote inside quotes: another quote, or a backslash
   */
  @Nullable Row split(Line first, Supplier<@Nullable Line> more, char escape) {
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
      at = appendQuoted(text, at + 1, cell, escape);
      while (at < 0) {
        cell.append(line.ending());
        line = more.get();
        length += line == null ? 0 : line.text().length() + 1;
        if (line == null || length > LineReader.LIMIT) {
          return null;
        }
        text = line.text();
        at = appendQuoted(text, 0, cell, escape);
      }
      int end = cellEnd(text, at);
      if (!Cells.trim(text, at, end).isEmpty()) {
        return null;
      }
      cells.add(cell.toString());
      at = end;
    }
    return row(first, cells);
  }

  /**
   * Splits at every separator, whatever quotes stand around it.
   *
   * @param unquote whether a cell that is quoted as a whole loses its quotes
   */
  Row splitEverywhere(Line line, boolean unquote) {
    List<String> cells = new ArrayList<>();
    String text = line.text();
    for (int at = 0; at < text.length(); at = cellEnd(text, at) + 1) {
      String cell = Cells.trim(text, at, cellEnd(text, at));
      Row quoted = unquote ? split(line.withText(cell), () -> null, '"') : null;
      cells.add(quoted == null ? cell : quoted.cell(0));
    }
    return row(line, cells);
  }

  /** Whether most programs that write this separator leave quotes as they are. */
  boolean oftenUnquoted() {
    return this == TAB || this == PIPE;
  }

  int countIn(Line line) {
    return (int) line.text().chars().filter(c -> c == symbol).count();
  }

  private static Row row(Line line, List<String> cells) {
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return new Row(line.number(), cells);
  }

  /** The cells of one line, or none if its quotes do not pair up. */
  public Row split(Line line) {
    Row row = split(line, () -> null, '"');
    return row == null ? new Row(line.number(), List.of()) : row;
  }

  /** Returns the position after the closing quote, or -1 if the line ends first. */
  private static int appendQuoted(String text, int from, StringBuilder cell, char escape) {
    int start = from;
    for (int at = from; at < text.length(); at++) {
      char next = at + 1 < text.length() ? text.charAt(at + 1) : ' ';
      if (text.charAt(at) == escape && (next == '"' || next == escape)) {
        cell.append(text, start, at);
        start = ++at;
      } else if (text.charAt(at) == '"') {
        cell.append(text, start, at);
        return at + 1;
      }
    }
    cell.append(text, start, text.length());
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

package io.pivotstream.files.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.files.InputException;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnNames;
import io.pivotstream.files.table.ColumnNames.Pair;
import io.pivotstream.files.table.FormulaEscaping;
import io.pivotstream.files.table.JsonLinesReader;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.RowReader;
import io.pivotstream.files.table.RowSample;
import io.pivotstream.files.table.Separator;
import io.pivotstream.files.table.SeparatorDetector;
import io.pivotstream.files.table.TableHeading;
import io.pivotstream.files.table.UnsupportedFormats;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.RuleParser;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Rule;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads rules from a table or from JSON Lines. */
public final class RuleReader {
  private static final int NONE = -1;

  /** Takes each rule, in the file's order. */
  @FunctionalInterface
  public interface Sink {
    void accept(long line, String id, Rule rule);
  }

  /** Where a table has each part of a rule, numbered from 0, and the most cells in a row. */
  private record Layout(int type, Pair ends, int note, int width) {}

  private RuleReader() {}

  /** Reads the file into the sink, adds to the notices, and returns how it did so. */
  public static String read(LineReader lines, Sink sink, List<String> notices) {
    if (JsonLinesReader.fits(lines)) {
      readJson(lines, sink);
      return "JSON Lines";
    }
    UnsupportedFormats.refuse(lines);
    return readTable(lines, sink, notices);
  }

  /** Each line is a message of the rules topic, and may give its key as "id". */
  private static void readJson(LineReader lines, Sink sink) {
    JsonLinesReader json = new JsonLinesReader(lines);
    List<String> paths = List.of("u", "v", "id");
    for (List<@Nullable String> row = json.next(paths); row != null; row = json.next(paths)) {
      try {
        Rule rule = RuleParser.parse(json.text().getBytes(UTF_8));
        String given = row.get(2);
        String id = given == null || given.equals("null") ? rule.defaultId() : given;
        Limits.checkId("id", id);
        sink.accept(json.line(), id, rule);
      } catch (MalformedException e) {
        throw lines.error(json.line(), e.reason() + ". Mend the line.");
      } catch (IllegalArgumentException e) {
        throw lines.error(json.line(), e.getMessage() + ". Mend the line.");
      }
    }
  }

  private static String readTable(LineReader lines, Sink sink, List<String> notices) {
    RowReader rows = SeparatorDetector.rows(lines, ReadOptions.DEFAULT, RuleReader::isHeader);
    // A header stands above the first rule. A row that is neither is refused, never passed over.
    boolean named =
        rows.sample().stream()
            .limit(TableHeading.MAX_ROWS_ABOVE)
            .takeWhile(row -> !hasType(row))
            .anyMatch(RuleReader::isHeader);
    TableHeading heading = TableHeading.find(lines, rows, RuleReader::isHeader, named);
    Layout layout = layout(heading, rows.separator());
    for (Row row : heading.title()) {
      if (type(row.cell(layout.type())) != null) {
        throw misfit(lines, row);
      }
    }
    notices.addAll(heading.notices());
    rows.startBelow(heading);
    for (Row row = rows.next(); row != null; row = rows.next()) {
      Rule rule = rule(lines, row, layout);
      sink.accept(row.line(), rule.defaultId(), rule);
    }
    notices.addAll(rows.notices());
    if (rows.disabled().any()) {
      notices.add("Skipped " + rows.disabled().describe("comment") + " in the form of a row.");
    }
    return "%s, %s, type in column %s, ids in columns %s and %s%s"
        .formatted(
            rows.separator().description,
            heading.description(),
            heading.nameOf(layout.type()),
            heading.nameOf(layout.ends().first()),
            heading.nameOf(layout.ends().second()),
            layout.note() == NONE ? "" : ", note in column " + heading.nameOf(layout.note()));
  }

  private static boolean isHeader(Row row) {
    ColumnNames names = new ColumnNames(row.cells());
    return row.width() >= 3
        && !hasType(row)
        && (names.usualEnds() != null || names.ruleType() != NONE || hasNamedSides(row, names))
        && row.cells().stream().noneMatch(Cells::isNumber);
  }

  /** As id_l and id_r are. Vertices such as rec1 and rec2 would pass for names too. */
  private static boolean hasNamedSides(Row row, ColumnNames names) {
    Pair ends = names.ends();
    return ends != null && !row.cell(ends.first()).endsWith("1");
  }

  private static boolean hasType(Row row) {
    return row.cells().stream().anyMatch(cell -> type(cell) != null);
  }

  private static Layout layout(TableHeading heading, Separator separator) {
    Row header = heading.header();
    RowSample data = heading.data();
    ColumnNames names = new ColumnNames(header == null ? List.of() : header.cells());
    int type =
        IntStream.range(0, data.width())
            .filter(column -> data.mostly(column, cell -> type(cell) != null))
            .findFirst()
            .orElse(Math.max(0, names.ruleType()));
    int[] others =
        IntStream.range(names.startsWithIndex() ? 1 : 0, 5)
            .filter(column -> column != type)
            .toArray();
    Pair ends = Objects.requireNonNullElse(names.ends(), new Pair(others[0], others[1]));
    if (header != null) {
      return new Layout(type, ends, names.note(), header.width());
    }
    // Between spaces, a fourth word is as likely the rest of an id.
    boolean noted =
        separator != Separator.SPACES && type < 3 && data.any(3, cell -> !cell.isEmpty());
    return new Layout(type, ends, noted ? 3 : NONE, noted ? 4 : 3);
  }

  private static Rule rule(LineReader lines, Row row, Layout layout) {
    Rule.Type type = type(row.cell(layout.type()));
    String u = FormulaEscaping.remove(row.cell(layout.ends().first()));
    String v = FormulaEscaping.remove(row.cell(layout.ends().second()));
    String note = layout.note() == NONE ? "" : row.cell(layout.note());
    if (type == null) {
      throw lines.error(
          row.line(),
          "expected same or different, found "
              + Excerpt.quote(row.cell(layout.type()))
              + ". Mend the row or, if it is a header, name the columns type, u and v.");
    }
    if (u.isEmpty() || v.isEmpty() || row.width() > layout.width()) {
      throw misfit(lines, row);
    }
    try {
      return new Rule(type, u, v, note.isEmpty() ? null : note);
    } catch (IllegalArgumentException e) {
      throw lines.error(row.line(), e.getMessage() + ". Mend the row.");
    }
  }

  private static InputException misfit(LineReader lines, Row row) {
    return lines.error(
        row.line(),
        "expected a type and two ids, found "
            + TableHeading.show(row)
            + ". Quote cells that hold the separator, and put notes under a header type,u,v,note.");
  }

  /** The type that a word names, in any case, or null. */
  public static Rule.@Nullable Type type(String cell) {
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "same" -> Rule.Type.SAME;
      case "different" -> Rule.Type.DIFFERENT;
      default -> null;
    };
  }
}

package io.pivotstream.files.formats;

import static io.pivotstream.files.table.Table.NONE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.files.InputException;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.roles.Candidates;
import io.pivotstream.files.roles.IdsByName;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnName;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.JsonTable;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.Separator;
import io.pivotstream.files.table.Table;
import io.pivotstream.files.table.TableHeading;
import io.pivotstream.files.table.TextTable;
import io.pivotstream.files.text.InputFiles;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.RuleParser;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Rule;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads rules from a table or from JSON Lines. */
public final class RuleReader {
  private static final Set<String> TYPES = ColumnName.keys("type rule ruletype decision verdict");
  private static final Set<String> NOTES = ColumnName.keys("note notes comment comments reason");

  /** Takes each rule, in the file's order. */
  @FunctionalInterface
  public interface Sink {
    void accept(long line, String id, Rule rule);
  }

  /** Where a table has each part of a rule. */
  private record Layout(int type, ColumnPair ends, int note) {}

  private RuleReader() {}

  /** Reads the file into the sink, adds to the notices, and returns how it did so. */
  public static String read(
      InputFiles files, ReadOptions options, Sink sink, List<String> notices) {
    // A header stands above the first rule. A row that is neither is refused, never passed over.
    Table table =
        TableOpener.labelsOrRules(
            files,
            options,
            RuleReader::isHeader,
            rows ->
                rows.stream()
                    .limit(TableHeading.MAX_ROWS_ABOVE)
                    .takeWhile(row -> !hasType(row))
                    .anyMatch(RuleReader::isHeader));
    if (table instanceof JsonTable json) {
      notices.addAll(TableOpener.notices(table, readMessages(json, sink)));
      return table.form();
    }
    Layout layout = layout(table);
    readRows(table, layout, sink);
    ColumnPair ends = layout.ends();
    notices.addAll(
        TableOpener.notices(
            table, List.of(layout.type(), ends.first(), ends.second(), layout.note())));
    return "%s, type in %s, ids in %s%s"
        .formatted(
            table.form(),
            table.describe(layout.type()),
            table.describe(ends.first(), ends.second()),
            layout.note() == NONE ? "" : ", note in " + table.describe(layout.note()));
  }

  /**
   * Each line is a message of the rules topic, and may give its key as "id". Returns the fields.
   */
  private static List<Integer> readMessages(JsonTable json, Sink sink) {
    int key = json.expect("id");
    json.select(new ColumnPair(NONE, NONE), List.of(key));
    while (json.next()) {
      try {
        Rule rule = RuleParser.parse(json.text().getBytes(UTF_8));
        String id =
            !json.has(key) || json.cell(key).equals("null") ? rule.defaultId() : json.cell(key);
        Limits.checkId("id", id);
        sink.accept(json.line(), id, rule);
      } catch (MalformedException e) {
        throw json.source().error(json.line(), e.reason() + ". Mend the line.");
      } catch (IllegalArgumentException e) {
        throw json.source().error(json.line(), e.getMessage() + ". Mend the line.");
      }
    }
    return Stream.of("id", "type", "u", "v", "note")
        .map(field -> ColumnName.indexOf(json.names(), field))
        .toList();
  }

  private static void readRows(Table table, Layout layout, Sink sink) {
    if (table instanceof TextTable text) {
      for (Row row : text.heading().title()) {
        if (type(row.cell(layout.type())) != null) {
          throw misfit(table, row.line(), TableHeading.show(row));
        }
      }
    }
    int width = Math.max(3, table.hasHeader() ? table.names().size() : layout.note() + 1);
    table.select(layout.ends(), List.of(layout.type(), layout.note()));
    while (table.next()) {
      Rule rule = rule(table, layout, width);
      sink.accept(table.line(), rule.defaultId(), rule);
    }
  }

  private static boolean isHeader(Row row) {
    List<ColumnName> names = row.names();
    // Vertices such as rec1 and rec2 would pass for a pair of names too.
    return row.width() >= 3
        && !hasType(row)
        && row.cells().stream().noneMatch(Cells::isNumber)
        && (names.stream().anyMatch(name -> name.is(TYPES))
            || ColumnPair.named(names).stream()
                .anyMatch(pair -> pair.isUsual() || pair.side().matches("[a-z]+")));
  }

  private static boolean hasType(Row row) {
    return row.cells().stream().anyMatch(cell -> type(cell) != null);
  }

  private static Layout layout(Table table) {
    Predicate<Integer> holdsTypes =
        column -> table.sample(column).mostly(cell -> type(cell) != null);
    Predicate<Integer> named = column -> table.name(column).is(TYPES);
    List<Integer> types =
        Candidates.best(table.columns(), named.and(holdsTypes), holdsTypes, named);
    List<ColumnPair> pairs = new IdsByName(table).best();
    if ((types.size() > 1 && table.sample(0).size() > 0) || pairs.size() > 1) {
      throw table.refuse(
          "cannot tell which columns hold the rules among "
              + table.listAll()
              + ". Name them type, u and v.");
    }
    int type = types.isEmpty() ? 0 : types.get(0);
    int[] others =
        IntStream.range(table.startsWithIndex() ? 1 : 0, 5)
            .filter(column -> column != type)
            .toArray();
    ColumnPair ends = pairs.isEmpty() ? new ColumnPair(others[0], others[1]) : pairs.get(0);
    if (table.hasHeader()) {
      List<Integer> notes =
          Candidates.best(
              table.columns(),
              column -> table.name(column).key().equals("note"),
              column -> table.name(column).is(NOTES));
      return new Layout(type, ends, notes.size() == 1 ? notes.get(0) : NONE);
    }
    // Between spaces, a fourth word is as likely the rest of an id.
    boolean spaced = table instanceof TextTable text && text.separator() == Separator.SPACES;
    return new Layout(
        type, ends, !spaced && type < 3 && table.sample(3).any(cell -> !cell.isEmpty()) ? 3 : NONE);
  }

  private static Rule rule(Table table, Layout layout, int width) {
    Rule.Type type = type(table.cell(layout.type()));
    String u = table.unguardedId(layout.ends().first());
    String v = table.unguardedId(layout.ends().second());
    String note = layout.note() == NONE ? "" : table.cell(layout.note());
    if (type == null) {
      throw table.error(
          "expected same or different, found "
              + Excerpt.quote(table.cell(layout.type()))
              + ". Mend the row or, if it is a header, name the columns type, u and v.");
    }
    if (table instanceof TextTable text
        && (u.isEmpty() || v.isEmpty() || text.row().width() > width)) {
      throw misfit(table, table.line(), TableHeading.show(text.row()));
    }
    try {
      return new Rule(type, u, v, note.isEmpty() ? null : note);
    } catch (IllegalArgumentException e) {
      throw table.error(e.getMessage() + ". Mend the row.");
    }
  }

  private static InputException misfit(Table table, long line, String found) {
    return table
        .source()
        .error(
            line,
            "expected a type and two ids, found "
                + found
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

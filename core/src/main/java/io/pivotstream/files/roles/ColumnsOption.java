package io.pivotstream.files.roles;

import static io.pivotstream.files.table.Table.NONE;

import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnName;
import io.pivotstream.files.table.Table;
import io.pivotstream.files.table.TextTable;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads {@code --columns} and its like for labels and truth, and spells them for messages. */
public final class ColumnsOption {
  private static final int MAX_READINGS = 8;

  /** A name that no shell or option parser would change. */
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z_.][\\w.-]{0,59}");

  private final Table table;
  private final ReadOptions options;

  public ColumnsOption(Table table, ReadOptions options) {
    this.table = table;
    this.options = options;
  }

  /**
   * The option for each reading, with what it would read first, as in {@code --columns a,b ("ann",
   * "bob") or --columns a,c ("ann", "cy")}.
   *
   * @param readings each the columns that the option would name
   */
  public String offer(List<List<Integer>> readings) {
    return readings.stream()
            .limit(MAX_READINGS)
            .map(columns -> picking(columns) + " (" + firstValues(columns) + ")")
            .collect(Collectors.joining(" or "))
        + (readings.size() > MAX_READINGS ? ", or name others" : "");
  }

  /** The option that picks just these columns, ready for a shell. */
  public String picking(List<Integer> columns) {
    List<String> spelled = columns.stream().map(this::spell).toList();
    if (!resolve(spelled).equals(columns)) {
      // The header has these very numbers as names.
      spelled = columns.stream().map(column -> "0" + (column + 1)).toList();
    }
    return options.kind().columnsOption + " " + String.join(",", spelled);
  }

  /** The columns that the user named, if any. */
  List<Integer> given() {
    List<Integer> given = resolve(options.columns());
    if (given.contains(NONE)) {
      throw table.refuse(
          "no column is named %s. Use numbers from 1, or names out of %s."
              .formatted(
                  Excerpt.quote(options.columns().get(given.indexOf(NONE))), table.listAll()));
    }
    if (given.stream().distinct().count() < given.size()) {
      throw table.refuse(options.kind().columnsOption + " names one column twice.");
    }
    return given;
  }

  private String firstValues(List<Integer> columns) {
    return columns.stream()
        .map(column -> '"' + Excerpt.of(table.sample(column).example(), 20) + '"')
        .collect(Collectors.joining(", "));
  }

  private String spell(int column) {
    String name = table.name(column).text();
    return PLAIN.matcher(name).matches()
            && table.names().stream().filter(each -> each.text().equals(name)).count() == 1
        ? name
        : Integer.toString(column + 1);
  }

  /** Numbers count from 1, unless every one of them is the name of a column. */
  private List<Integer> resolve(List<String> columns) {
    boolean allNames = table.names().stream().map(ColumnName::text).toList().containsAll(columns);
    return columns.stream()
        .map(
            column -> {
              long number = allNames ? -1 : Cells.natural(column);
              // A row of text may be wider than the first ones.
              boolean exists = table instanceof TextTable || number <= table.names().size();
              return number >= 1 && number <= LineReader.LIMIT && exists
                  ? (int) number - 1
                  : indexOf(column);
            })
        .toList();
  }

  private int indexOf(String name) {
    return ColumnName.indexOf(table.names(), name);
  }
}

package io.pivotstream.files.table;

import io.pivotstream.files.InputException;
import io.pivotstream.files.text.Source;
import io.pivotstream.input.Excerpt;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Columns and rows in any format: delimited text, JSON Lines or Parquet. A reader looks at the
 * columns, selects some, and steps through the rows. Columns are numbered from 0.
 */
public interface Table {
  /** Stands for a column that the table lacks. */
  int NONE = -1;

  /** A message names no more columns than this. */
  int MAX_LISTED = 100;

  Source source();

  /** One for each column. A format in which a later row can bring a new column adds it here. */
  List<ColumnName> names();

  ColumnSample sample(int column);

  /**
   * False if the format shows that a column's values are too long for a score or a verdict, which
   * saves reading them.
   */
  default boolean isTerse(int column) {
    return true;
  }

  /** False if the names, where there are any, come from elsewhere than a header or a schema. */
  default boolean hasHeader() {
    return true;
  }

  /** Whether a column's place can be a sign of its role. The fields of JSON have no order. */
  default boolean hasOrder() {
    return true;
  }

  /** False for a column that was only expected, until a row has it. */
  default boolean hasSeen(int column) {
    return true;
  }

  /** The number of rows, if the format declares it. Otherwise 0. */
  default long declaredRows() {
    return 0;
  }

  /** Says which columns will be read, before the first row is. {@link #NONE} may be among them. */
  void select(ColumnPair ids, List<Integer> others);

  /** Moves to the next row, if there is one. */
  boolean next();

  /** Where the row starts. */
  long line();

  /** The row's cell in a selected column, or an empty one. */
  String cell(int column);

  /** Refuses the row if it has more cells than the table has columns. */
  default void checkWidth() {}

  /**
   * The cell's value if the format holds it as an integer, which saves spelling it. Otherwise -1.
   */
  default long integer(int column) {
    return -1;
  }

  /**
   * A format that decodes rows in batches gives a selected column's texts here, at the first row of
   * each batch. They are only a hint of what is to come.
   */
  default List<String> comingTexts(int column) {
    return List.of();
  }

  default ScoreCell score(int column) {
    return ScoreCell.of(cell(column));
  }

  /** An id that a program may have guarded against spreadsheets, as {@code LabelWriter} does. */
  default String unguardedId(int column) {
    return cell(column);
  }

  /** How the table was read, such as "UTF-8, JSON Lines". Final after the last row. */
  String form();

  /** What was passed over or guessed. Final after the last row. */
  List<String> notices();

  /** Refuses the row. */
  default InputException error(String problem) {
    return source().error(line(), problem);
  }

  /** The same for a row with too few or too many cells, with the remedy that suits the format. */
  default InputException misfit(String problem) {
    return error(problem + ". Mend the row.");
  }

  /** Refuses the table for its columns. */
  default InputException refuse(String problem) {
    return source().error(problem);
  }

  /** A column's name, which is empty if it has none. */
  default ColumnName name(int column) {
    return column < names().size() ? names().get(column) : ColumnName.of("");
  }

  default List<Integer> columns() {
    return columnsExcept(List.of());
  }

  default List<Integer> columnsExcept(Collection<Integer> taken) {
    return IntStream.range(0, names().size()).filter(at -> !taken.contains(at)).boxed().toList();
  }

  /** Whether the first column is named as a data frame's row numbers are, or not at all. */
  default boolean startsWithIndex() {
    return hasHeader() && names().size() > 2 && name(0).isIndex();
  }

  /** The notice that names every column but these, or nothing if there is none. */
  default String ignored(Collection<Integer> used) {
    List<Integer> unused = columnsExcept(used).stream().filter(this::hasSeen).toList();
    return unused.isEmpty() ? "" : "Ignored " + describe(listed(unused)) + unlisted(unused) + ".";
  }

  default String listAll() {
    return list(listed(columns())) + unlisted(columns());
  }

  /** The column's name in quotes, or else its number from 1. */
  default String show(int column) {
    String name = name(column).text();
    return name.isEmpty() ? Integer.toString(column + 1) : Excerpt.quote(name);
  }

  /** Such as {@code column "score"}, or {@code columns 1 and 2}. */
  default String describe(int... columns) {
    return (columns.length == 1 ? "column " : "columns ") + list(columns);
  }

  /** Such as {@code "a", "b" and 3}. */
  default String list(int... columns) {
    List<String> shown = IntStream.of(columns).mapToObj(this::show).toList();
    int last = shown.size() - 1;
    return last < 1
        ? String.join("", shown)
        : String.join(", ", shown.subList(0, last)) + " and " + shown.get(last);
  }

  private static int[] listed(List<Integer> columns) {
    return columns.stream().limit(MAX_LISTED).mapToInt(Integer::intValue).toArray();
  }

  private static String unlisted(List<Integer> columns) {
    return columns.size() > MAX_LISTED ? ", and " + (columns.size() - MAX_LISTED) + " more" : "";
  }
}

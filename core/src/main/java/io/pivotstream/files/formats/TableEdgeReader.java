package io.pivotstream.files.formats;

import static io.pivotstream.files.table.Table.NONE;

import io.pivotstream.files.IdScope;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.files.edges.EdgeCollector;
import io.pivotstream.files.roles.EdgeRoles;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.JsonTable;
import io.pivotstream.files.table.ScoreCell;
import io.pivotstream.files.table.Table;
import io.pivotstream.files.table.TextTable;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.input.Excerpt;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads an edge list or a change file from a table of any format. */
final class TableEdgeReader {
  private final Table table;
  private final ReadOptions options;
  private final EdgeCollector edges;
  private final EdgeRoles roles;
  private final @Nullable TextLayoutChecks checks;
  private final LineCount nonMatches;
  private final LineCount unjudged;

  /** The vertices of each column, where the columns may be of two tables. */
  private final BitSet firsts = new BitSet();

  private final BitSet seconds = new BitSet();
  private final boolean mayBeOfTwoTables;

  private TableEdgeReader(Table table, ReadOptions options, EdgeCollector edges) {
    this.table = table;
    this.options = options;
    this.edges = edges;
    roles = new EdgeRoles(table, options);
    checks = table instanceof TextTable text ? new TextLayoutChecks(text, roles, options) : null;
    nonMatches = new LineCount(table.source());
    unjudged = new LineCount(table.source());
    mayBeOfTwoTables = options.isGraph() && roles.mayBeOfTwoTables();
  }

  /** Reads the table into the collector, and returns how it did so. */
  static String read(Table table, ReadOptions options, EdgeCollector edges) {
    TableEdgeReader reader = new TableEdgeReader(table, options, edges);
    reader.readRows();
    reader.addNotices();
    return reader.description();
  }

  private void readRows() {
    if (options.isGraph() && options.idScope() == IdScope.DATA_SET && roles.dataSets() == null) {
      throw table.refuse(
          "--qualify-ids needs columns that name each id's data set, such as source_dataset_l and source_dataset_r. If each column of ids is one table, use --two-tables instead.");
    }
    boolean scored = !roles.scores().isEmpty() || !roles.verdicts().isEmpty();
    edges.adviseKeepingRows(roles.optionForAllRows());
    if (table instanceof JsonTable) {
      edges.expect(roles.isChangeFile(), scored);
    } else {
      edges.begin(roles.isChangeFile(), scored);
    }
    edges.reserve(table.declaredRows());
    table.select(roles.ends(), roles.others());
    while (table.next()) {
      readRow();
    }
    if (checks != null) {
      checks.checkFile(edges);
    }
  }

  private void readRow() {
    ColumnPair sets = roles.dataSets();
    int u = vertex(roles.ends().first(), sets == null ? NONE : sets.first(), "left");
    int v = vertex(roles.ends().second(), sets == null ? NONE : sets.second(), "right");
    String operation = operation();
    if (checks != null) {
      checks.checkRow();
    }
    if (mayBeOfTwoTables) {
      firsts.set(u);
      seconds.set(v);
    }
    if (!operation.isEmpty() || edges.isChangeFile()) {
      edges.change(table.line(), Cells.isRemove(operation), u, v, onlyScore());
    } else {
      readEdge(u, v);
    }
  }

  /** Empty in an edge list, and on a line of JSON that leaves it out. */
  private String operation() {
    String operation = roles.operation() == NONE ? "" : table.cell(roles.operation()).strip();
    if (roles.operation() == NONE || Cells.isOperation(operation)) {
      return operation;
    }
    if (!(table instanceof JsonTable)) {
      throw table.error(
          "expected +, -, add or remove, found "
              + Excerpt.quote(operation)
              + ". Every row of a change file needs one.");
    }
    if (!operation.isEmpty()) {
      throw table.error(
          "\"op\" must be \"add\" or \"remove\", not " + Excerpt.quote(operation) + ".");
    }
    return operation;
  }

  private int vertex(int column, int dataSetColumn, String side) {
    edges.prefetch(table.comingTexts(column));
    int known = dataSetColumn == NONE ? edges.knownVertex(table.integer(column)) : -1;
    if (known >= 0) {
      return known;
    }
    String id = table.cell(column);
    if (id.isEmpty()) {
      String only = table.cell(roles.ends().first()) + table.cell(roles.ends().second());
      throw table.misfit(
          "expected two ids, found "
              + (only.isEmpty() ? "none" : "one (" + Excerpt.quote(only) + ")"));
    }
    if (options.idScope() == IdScope.TWO_TABLES) {
      return edges.vertex(table.line(), side, id);
    }
    return dataSetColumn == NONE
        ? edges.vertex(table.line(), id)
        : edges.vertex(table.line(), table.cell(dataSetColumn), id);
  }

  /** A verdict decides. In a row without one, the score does. */
  private void readEdge(int u, int v) {
    Boolean match = agreed(roles.verdicts());
    if (match == null && !roles.verdicts().isEmpty()) {
      unjudged.add(table.line());
      match = roles.scores().isEmpty() ? Boolean.TRUE : null;
    }
    if (match == null && roles.scores().size() > 1 && !options.asksForScores()) {
      match = agreed(roles.scores());
    }
    if (match == null) {
      edges.edge(table.line(), u, v, onlyScore());
      return;
    }
    edges.judged(table.line(), u, v, match);
    if (!match) {
      nonMatches.add(table.line());
    }
  }

  /** Whether the row is a match by every one of these columns, or null if they are all empty. */
  private @Nullable Boolean agreed(List<Integer> columns) {
    Boolean agreed = null;
    for (int i = 0; i < columns.size(); i++) {
      Boolean match = isMatch(columns.get(i));
      // An empty cell leaves the row an edge.
      if (i > 0 && Boolean.FALSE.equals(match) != Boolean.FALSE.equals(agreed)) {
        throw roles.undecided(columns);
      }
      agreed = match == null ? agreed : match;
    }
    return agreed;
  }

  private @Nullable Boolean isMatch(int column) {
    ScoreCell cell = table.score(column);
    if (cell.isMissing()) {
      return null;
    }
    boolean verdict = roles.verdicts().contains(column);
    double value = cell.value();
    if (verdict ? value != 1 && value != 0 && value != -1 : Double.isNaN(value)) {
      throw table.error(
          "expected %s in %s, found %s. Mend the row, or use %s to keep every row."
              .formatted(
                  verdict ? "match or no match" : "a score",
                  table.describe(column),
                  Excerpt.quote(cell.text()),
                  roles.optionForAllRows()));
    }
    return verdict ? (value > 0) != roles.isNegated(column) : value > options.rangeOrUnit().low();
  }

  private ScoreCell onlyScore() {
    List<Integer> scores = roles.scores();
    if (scores.size() > 1 && options.asksForScores()) {
      throw roles.undecided(scores);
    }
    return scores.size() == 1 ? table.score(scores.get(0)) : ScoreCell.MISSING;
  }

  private boolean scoresCounted() {
    return edges.usesScores()
        && !roles.scores().isEmpty()
        && (roles.verdicts().isEmpty() || unjudged.any())
        && table.hasSeen(roles.scores().get(0));
  }

  private void addNotices() {
    List<String> notices = edges.notices();
    notices.addAll(0, table.notices());
    String unused = roles.unused(scoresCounted());
    if (!unused.isEmpty()) {
      notices.add(unused);
    }
    boolean repels = options.scoreUse() == ScoreUse.WEIGH;
    nonMatches.noteRows(
        notices,
        "Took %s as no match."
            + (repels || options.minScore() != null
                ? ""
                : " " + roles.optionForAllRows() + " keeps such rows."));
    unjudged.noteRows(
        notices,
        roles.scores().isEmpty()
            ? "Kept %s with no verdict, each as a match."
            : "Went by the score in %s with no verdict.");
    if (scoresCounted() && roles.scoreIsDistance()) {
      notices.add(
          ("Took %s as a score, where more is more alike and zero is no edge. For a distance,"
                  + " keep only the close pairs in the file, and use %s instead.")
              .formatted(describe(roles.scores()), roles.optionForAllRows()));
    }
    firsts.and(seconds);
    String shared = firsts.isEmpty() ? ":" : edges.id(firsts.nextSetBit(0));
    if (!shared.contains(":")) { // Such an id names its source already.
      notices.add(
          "Took an id that is in both columns, such as %s, for one vertex. If they are ids of two tables, use --two-tables."
              .formatted(Excerpt.quote(shared)));
    }
  }

  private String description() {
    StringBuilder form = new StringBuilder(table.form());
    form.append(options.idScope() == IdScope.TWO_TABLES ? ", ids of two tables in " : ", ids in ");
    form.append(table.describe(roles.ends().first(), roles.ends().second()));
    ColumnPair sets = roles.dataSets();
    if (sets != null) {
      form.append(", data sets in ").append(table.describe(sets.first(), sets.second()));
    }
    if (!roles.verdicts().isEmpty()) {
      form.append(", match or no match in ").append(describe(roles.verdicts()));
    }
    if (scoresCounted()) {
      form.append(", score in ").append(describe(roles.scores()));
    }
    return form.toString();
  }

  private String describe(List<Integer> columns) {
    return table.describe(columns.stream().mapToInt(Integer::intValue).toArray())
        + (columns.size() > 1 ? ", which agree" : "");
  }
}

package io.pivotstream.files.roles;

import static io.pivotstream.files.table.ColumnName.keys;
import static io.pivotstream.files.table.Table.NONE;

import io.pivotstream.files.IdScope;
import io.pivotstream.files.InputException;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.files.roles.ScoreColumns.Deciders;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnName;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.ColumnSample;
import io.pivotstream.files.table.JsonTable;
import io.pivotstream.files.table.Separator;
import io.pivotstream.files.table.Table;
import io.pivotstream.files.table.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What each column of a table of edges is for.
 *
 * <p>Ids must be settled before the first row. Columns that tie for the verdict or the score are
 * all kept, since the choice matters only at a row on which they differ.
 */
public final class EdgeRoles {
  private static final Set<String> OPERATIONS = keys("op operation");
  private static final Set<String> DISTANCES = keys("distance dist dissimilarity");

  private final Table table;
  private final ReadOptions options;
  private final ColumnsOption option;
  private final IdsByName idsByName;
  private final ScoreColumns scoreColumns;

  private final ColumnPair ends;
  private final int operation;
  private final @Nullable ColumnPair dataSets;
  private final List<Integer> verdicts;
  private final List<Integer> scores;
  private final List<Integer> negated;

  /**
   * Gives the roles.
   *
   * @throws InputException if the ids could be in several pairs of columns, or in none
   */
  public EdgeRoles(Table table, ReadOptions options) {
    this.table = table;
    this.options = options;
    option = new ColumnsOption(table, options);
    idsByName = new IdsByName(table);
    scoreColumns = new ScoreColumns(table, idsByName, options);
    List<Integer> given = option.given();
    operation = findOperation(given);
    ends = given.isEmpty() ? findEnds() : new ColumnPair(given.get(0), given.get(1));
    dataSets = options.idScope() == IdScope.TWO_TABLES ? null : idsByName.dataSetsOf(ends);
    Deciders deciders =
        switch (given.size()) {
          case 0 -> findDeciders(ends);
          case 2 -> new Deciders(List.of(), List.of());
          default -> scoreColumns.given(given.get(2), !isChangeFile());
        };
    verdicts = deciders.verdicts();
    scores = deciders.scores();
    negated = verdicts.stream().filter(scoreColumns::isNegated).toList();
  }

  public ColumnPair ends() {
    return ends;
  }

  /** The column that says whether to add or remove, or {@link Table#NONE}. */
  public int operation() {
    return operation;
  }

  /** Whether the first rows are changes. In JSON Lines a later one may yet be. */
  public boolean isChangeFile() {
    return operation != NONE && table.hasSeen(operation);
  }

  /** The columns that name each end's data set, if there are any. */
  public @Nullable ColumnPair dataSets() {
    return dataSets;
  }

  public List<Integer> verdicts() {
    return verdicts;
  }

  /** Whether a yes in this column of verdicts means no match. */
  public boolean isNegated(int column) {
    return negated.contains(column);
  }

  public List<Integer> scores() {
    return scores;
  }

  /** The columns that have a role, besides the ends. */
  public List<Integer> others() {
    List<Integer> others = new ArrayList<>(verdicts);
    others.addAll(scores);
    if (operation != NONE) {
      others.add(operation);
    }
    if (dataSets != null) {
      others.addAll(List.of(dataSets.first(), dataSets.second()));
    }
    return others;
  }

  public boolean mayBeOfTwoTables() {
    return options.idScope() == IdScope.AUTO
        && dataSets == null
        && idsByName.mayBeOfTwoTables(ends);
  }

  /** Whether the score's name is of a measure that falls as two things grow more alike. */
  public boolean scoreIsDistance() {
    return scores.size() == 1 && table.name(scores.get(0)).has(DISTANCES);
  }

  /** The option under which every row is an edge. */
  public String optionForAllRows() {
    return option.picking(List.of(ends.first(), ends.second()));
  }

  /** The option under which this column alone decides. */
  public String optionFor(int column) {
    return option.picking(List.of(ends.first(), ends.second(), column));
  }

  /** Refuses the current row, for which it matters which of these columns decides. */
  public InputException undecided(List<Integer> tied) {
    List<List<Integer>> readings =
        tied.stream().map(column -> List.of(ends.first(), ends.second(), column)).toList();
    String neither =
        options.minScore() == null ? ", or " + optionForAllRows() + " to keep every row" : "";
    return table.error(
        "several columns could decide which pairs match. Use "
            + option.offer(readings)
            + neither
            + ".");
  }

  /**
   * Names the unused columns, and how to use one that could have decided. Empty if there are none.
   */
  public String unused(boolean scoresCounted) {
    List<Integer> taken = new ArrayList<>(others());
    if (!scoresCounted) {
      taken.removeAll(scores);
    }
    taken.addAll(List.of(ends.first(), ends.second()));
    String unused = table.ignored(taken);
    if (unused.isEmpty() || isChangeFile() || (!verdicts.isEmpty() && scores.isEmpty())) {
      return unused;
    }
    List<Integer> marked = scoreColumns.verdicts(taken);
    if (marked.isEmpty() && (scores.isEmpty() || !scoresCounted)) {
      marked = scoreColumns.scores(ends, taken);
      marked = marked.isEmpty() ? List.of(scoreColumns.unmarkedScore(taken)) : marked;
    }
    return marked.size() != 1 || marked.get(0) == NONE
        ? unused
        : "%s Use %s to go by %s."
            .formatted(unused, optionFor(marked.get(0)), table.describe(marked.get(0)));
  }

  private ColumnPair findEnds() {
    List<ColumnPair> best =
        idsByName.isIndexOfPairs() ? List.of(new ColumnPair(0, 1)) : idsByName.best();
    if (best.size() == 1) {
      return best.get(0);
    }
    if (best.isEmpty()) {
      best = new IdsByPosition(table, idsByName, scoreColumns).best(operation);
      if (best.size() == 1 && table.hasOrder()) {
        return best.get(0);
      }
    }
    if (best.isEmpty()
        || best.get(0).second() >= table.names().size()
        || best.get(0).has(operation)) {
      throw table.refuse(
          "cannot tell two columns of ids among %s. Give each row two ids, or name them with %s U,V."
              .formatted(table.listAll(), options.kind().columnsOption));
    }
    boolean spaced = table instanceof TextTable text && text.separator() == Separator.SPACES;
    throw table.refuse(
        "cannot tell which columns hold the ids. "
            + (spaced ? "Quote ids that hold spaces, or use " : "Use ")
            + option.offer(best.stream().flatMap(this::readings).toList())
            + ".");
  }

  /** The option for a pair of ends must also name what decides, or every row would be an edge. */
  private Stream<List<Integer>> readings(ColumnPair pair) {
    Deciders found = findDeciders(pair);
    List<Integer> deciding = found.verdicts().isEmpty() ? found.scores() : found.verdicts();
    if (deciding.isEmpty()) {
      int unmarked = scoreColumns.unmarkedScore(taken(pair));
      deciding =
          unmarked != NONE && table.sample(unmarked).holdsShares() ? List.of(unmarked) : deciding;
    }
    return deciding.isEmpty()
        ? Stream.of(List.of(pair.first(), pair.second()))
        : deciding.stream().map(column -> List.of(pair.first(), pair.second(), column));
  }

  private Deciders findDeciders(ColumnPair pair) {
    Deciders found = scoreColumns.find(pair, taken(pair), !isChangeFile());
    if (found.scores().isEmpty()
        && table instanceof JsonTable json
        && options.scoreUse() == ScoreUse.WEIGH) {
      // As with "op", the first lines may leave it out.
      return new Deciders(found.verdicts(), List.of(json.expect("score")));
    }
    return found;
  }

  private List<Integer> taken(ColumnPair pair) {
    return Stream.of(pair.first(), pair.second(), operation)
        .filter(column -> column != NONE)
        .toList();
  }

  private int findOperation(List<Integer> given) {
    if (table instanceof JsonTable json) {
      int named = ColumnName.indexOf(table.names(), "op");
      return named == NONE ? json.expect("op") : named;
    }
    boolean wide = table.names().size() > 2;
    List<Integer> best =
        Candidates.best(
            table.columnsExcept(given.subList(0, Math.min(2, given.size()))),
            column -> table.name(column).key().equals("op"),
            column -> table.name(column).is(OPERATIONS),
            column -> column == 0 && startsWithSigns(),
            column ->
                wide
                    && column < 8
                    && table.isTerse(column)
                    && table.sample(column).mostly(cell -> cell.matches("(?i)add|remove")));
    if (best.size() > 1) {
      throw table.refuse(
          "several columns could say whether to add or remove. Name that one op, and no other.");
    }
    return best.isEmpty()
            || (!given.isEmpty() && !table.sample(best.get(0)).any(Cells::isOperation))
        ? NONE
        : best.get(0);
  }

  private boolean startsWithSigns() {
    if (!table.isTerse(0)) {
      return false;
    }
    ColumnSample first = table.sample(0);
    return first.all(Cells::isSign)
        || (table instanceof TextTable text
            ? text.heading().data().rows().stream()
                .anyMatch(row -> row.width() > 2 && Cells.isSign(row.cell(0)))
            : table.names().size() > 2 && first.any(Cells::isSign));
  }
}

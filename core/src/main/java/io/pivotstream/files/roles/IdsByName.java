package io.pivotstream.files.roles;

import static io.pivotstream.files.table.ColumnName.keys;

import io.pivotstream.files.table.ColumnName;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.ColumnSample;
import io.pivotstream.files.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The signs by which their names mark two columns as the ids, or as the ids' data sets. */
public final class IdsByName {
  /** Stems that can only mean the id of the record itself. */
  private static final Set<String> OWN_IDS = keys("id uid recid recordid nodeid vertexid uniqueid");

  /** Stems that identify something without the word "id". */
  private static final Set<String> REFERENCES = keys("ref reference key rec record node vertex");

  /** The sides of an edge within one graph. */
  private static final Set<String> DIRECTIONS = keys("source src from start u");

  private static final Set<String> NAMES = keys("name fullname title email");

  static final Set<String> DATA_SETS = keys("sourcedataset dataset datasource sourcesystem");

  /** These may name data sets, but a graph may be about them too. */
  static final Set<String> ORIGINS = keys("source table system");

  private final Table table;
  private final List<ColumnPair> named;

  public IdsByName(Table table) {
    this.table = table;
    named = ColumnPair.named(table.names());
  }

  /** The best candidates by their names, which may be none. */
  public List<ColumnPair> best() {
    List<ColumnPair> sure =
        Candidates.best(
            named,
            pair -> pair.isUsual() && pair.stem().equals("uniqueid"),
            // What messages call the ends.
            pair -> pair.isUsual() && pair.side().equals("u") && mayHoldIds(pair) && varies(pair),
            pair -> pair.isUsual() && mayHoldIds(pair) && varies(pair),
            pair -> (pair.isUsual() && mayHoldIds(pair)) || OWN_IDS.contains(pair.stem()));
    return Candidates.outermost(table, sure.isEmpty() ? contenders() : sure, ColumnPair::first);
  }

  /** The columns that name the data sets of these ends, in the same order, or null. */
  @Nullable ColumnPair dataSetsOf(ColumnPair ends) {
    ColumnPair own = namedAs(ends);
    List<ColumnPair> sets =
        Candidates.best(
            named.stream().filter(pair -> !pair.equals(own)).toList(),
            pair -> pair.stem().equals("sourcedataset"),
            pair -> DATA_SETS.contains(pair.stem()),
            pair -> ORIGINS.contains(pair.stem()) && own != null && pair.side().equals(own.side()));
    if (sets.size() != 1) {
      return null;
    }
    ColumnPair pair = sets.get(0);
    boolean inOrder =
        own == null
            ? (ends.first() < ends.second()) == (pair.first() < pair.second())
            : own.first() == ends.first();
    return inOrder ? pair : pair.reversed();
  }

  boolean namesDataSets(int column) {
    return named.stream().anyMatch(pair -> pair.has(column) && DATA_SETS.contains(pair.stem()));
  }

  /** Whether a tool that links two tables could have named the ends so. */
  boolean mayBeOfTwoTables(ColumnPair ends) {
    ColumnPair own = namedAs(ends);
    if (own == null) {
      return (table.name(ends.first()).isId() && table.name(ends.second()).isId())
          || isIndexOfPairs();
    }
    return !DIRECTIONS.contains(own.side()) && !own.stem().matches("uniqueid|(node|vertex)(id)?");
  }

  /** The pair of names that these columns have, in its own order, or null. */
  private @Nullable ColumnPair namedAs(ColumnPair ends) {
    return named.stream()
        .filter(pair -> pair.has(ends.first()) && pair.has(ends.second()))
        .findAny()
        .orElse(null);
  }

  /** Whether the column is one of a pair, and so says something of one end and not of both. */
  boolean isPaired(int column) {
    return named.stream().anyMatch(pair -> pair.has(column));
  }

  /** Whether a header leaves its first two columns unnamed, as a data frame of pairs does. */
  boolean isIndexOfPairs() {
    return table.hasHeader()
        && table.names().size() > 2
        && (table.name(0).text() + table.name(1).text()).isEmpty();
  }

  /**
   * Tools write a record's id before the rest of it. So a pair is out only if a likelier one stands
   * before it, or if it plainly describes records while another plainly identifies them.
   */
  private List<ColumnPair> contenders() {
    List<ColumnPair> possible =
        named.stream()
            .filter(pair -> !DATA_SETS.contains(pair.stem()) && mayHoldIds(pair))
            .toList();
    List<Likelihood> likelihoods = possible.stream().map(this::likelihood).toList();
    Likelihood least =
        likelihoods.contains(Likelihood.ID) ? Likelihood.UNKNOWN : Likelihood.ATTRIBUTE;
    List<ColumnPair> contenders = new ArrayList<>();
    for (int i = 0; i < possible.size(); i++) {
      if (likelihoods.get(i).compareTo(least) >= 0) {
        contenders.add(possible.get(i));
        least = likelihoods.get(i);
      }
    }
    if (contenders.isEmpty()) {
      // With no room for other ids, a graph is about the data sets themselves.
      return named.stream()
          .filter(
              pair ->
                  pair.isUsual() || (DATA_SETS.contains(pair.stem()) && table.names().size() < 4))
          .toList();
    }
    unpairedRival(contenders.get(0), least).ifPresent(rival -> contenders.add(0, rival));
    return contenders;
  }

  private enum Likelihood {
    ATTRIBUTE,
    /** A name or an address of mail, by which a small file may know its records. */
    NAME,
    UNKNOWN,
    ID
  }

  private Likelihood likelihood(ColumnPair pair) {
    ColumnName name = table.name(pair.first());
    // The two records of a match often have an attribute in common, and seldom an id.
    List<List<String>> rows = rows(pair);
    long equal = rows.stream().filter(row -> row.get(0).equals(row.get(1))).count();
    boolean shared = equal > 0 && 4 * equal >= rows.size();
    if (name.isId() || REFERENCES.contains(pair.stem()) || pair.stem().matches(".id")) {
      return varies(pair) && !shared ? Likelihood.ID : Likelihood.UNKNOWN;
    }
    if (shared || ORIGINS.contains(pair.stem())) {
      return Likelihood.ATTRIBUTE;
    }
    if (!name.isAttribute()) {
      return Likelihood.UNKNOWN;
    }
    return NAMES.contains(pair.stem()) ? Likelihood.NAME : Likelihood.ATTRIBUTE;
  }

  /**
   * Two columns such as record and duplicate_of, which are a pair in all but their names.
   *
   * @param first the first of the named pairs that they would rival
   * @param best the likeliest of those
   */
  private Optional<ColumnPair> unpairedRival(ColumnPair first, Likelihood best) {
    List<Integer> unpaired =
        table.columns().stream()
            .filter(at -> !isPaired(at) && !table.name(at).isAttribute())
            .toList();
    boolean attributes = best.compareTo(Likelihood.UNKNOWN) < 0;
    return unpaired.stream()
        .filter(at -> unpaired.contains(at + 1))
        .map(at -> new ColumnPair(at, at + 1))
        .filter(
            pair ->
                (best != Likelihood.ID && haveNouns(pair))
                    || (pair.first() <= 1 && holdLikeCodes(pair))
                    || (attributes && pair.first() < first.first() && holdLikeIds(pair)))
        .findFirst();
  }

  private boolean haveNouns(ColumnPair pair) {
    return table.name(pair.first()).soundsLikeName()
        && table.name(pair.second()).soundsLikeName()
        && mayHoldIds(pair)
        && varies(pair);
  }

  private boolean holdLikeCodes(ColumnPair pair) {
    return table.sample(pair.first()).holdsCodesLike(table.sample(pair.second()));
  }

  /** Whether the values are of one kind, and nothing shows that they are something else. */
  private boolean holdLikeIds(ColumnPair pair) {
    return mayHoldIds(pair)
        && table.sample(pair.first()).kind() == table.sample(pair.second()).kind()
        && !(pair.first() == 0 && table.startsWithIndex())
        && table.name(pair.first()).isId() == table.name(pair.second()).isId()
        && IntStream.of(pair.first(), pair.second()).noneMatch(this::describesThePair);
  }

  /** Whether the column is a time, a measure, or of zeros and ones. */
  private boolean describesThePair(int column) {
    ColumnSample sample = table.sample(column);
    return table.name(column).isTime()
        || table.name(column).isMeasure()
        || (sample.holdsShares() && sample.distinct() > 1);
  }

  private boolean mayHoldIds(ColumnPair pair) {
    return table.sample(pair.first()).mayHoldIds() && table.sample(pair.second()).mayHoldIds();
  }

  /** A list of pairs has few of them twice, while it has two data sets or households many times. */
  private boolean varies(ColumnPair pair) {
    List<List<String>> rows = rows(pair);
    return rows.isEmpty() || 2 * rows.stream().distinct().count() > rows.size();
  }

  private List<List<String>> rows(ColumnPair pair) {
    List<String> firsts = table.sample(pair.first()).cells();
    List<String> seconds = table.sample(pair.second()).cells();
    return IntStream.range(0, Math.min(firsts.size(), seconds.size()))
        .mapToObj(row -> List.of(firsts.get(row), seconds.get(row)))
        .toList();
  }
}

package io.pivotstream.files.roles;

import static io.pivotstream.files.table.ColumnName.keys;
import static io.pivotstream.files.table.Table.NONE;

import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnName;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.ColumnSample;
import io.pivotstream.files.table.Table;
import io.pivotstream.input.ScoreRange;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The signs by which a score is known, and a verdict: a column that says match or no match. */
final class ScoreColumns {
  /** Splink's, which it writes beside other numbers with a score's name. */
  private static final Set<String> SUREST = keys("matchprobability clericalmatchscore");

  /** What messages and options such as --min-score call it. */
  private static final Set<String> OWN = keys("score");

  private static final Set<String> SCORES =
      keys("similarity weight probability confidence matchscore similarityscore prob sim");

  private static final Set<String> WEAK_SCORES = keys("rating sign ismatch matchweight value");

  /** As the last word of a longer name, as in cosine_similarity. */
  private static final Set<String> SCORE_WORDS =
      keys("score scores similarity weight weights probability proba prob confidence sim");

  /** These may well be zero or false, and are no scores. */
  private static final Set<String> NO_SCORES = keys("id key index edgeid rowid directed");

  private static final Set<String> VERDICTS =
      keys(
          "match matches matched matching ismatch duplicate dup dupe isduplicate same label verdict"
              + " decision gold truth prediction predicted pred accepted correct");

  /** These name a verdict only where some row has a yes. */
  private static final Set<String> CHOICES = keys("selected class y link");

  private static final Set<String> STATUSES = keys("status result outcome class classification");

  /**
   * What else may stand in a verdict's name. Any other word makes it a feature, as in zip_match.
   */
  private static final Set<String> BESIDE_VERDICTS =
      keys(
          "is a true ground manual human clerical user final review reviewed link flag pair entity record person");

  /** A header and comments may take the rest of a full sample. */
  private static final int MOST_OF_A_SAMPLE = ColumnSample.ROWS * 9 / 10;

  /** The columns that say whether a pair matches. Several of one kind are tied. */
  record Deciders(List<Integer> verdicts, List<Integer> scores) {}

  private final Table table;
  private final IdsByName idsByName;
  private final ReadOptions options;

  ScoreColumns(Table table, IdsByName idsByName, ReadOptions options) {
    this.table = table;
    this.idsByName = idsByName;
    this.options = options;
  }

  /** The best candidates for the verdict, if rows may have one, and for the score. */
  Deciders find(ColumnPair ends, List<Integer> taken, boolean judged) {
    List<Integer> verdicts = judged ? verdicts(taken) : List.of();
    List<Integer> scores = scores(ends, Stream.concat(taken.stream(), verdicts.stream()).toList());
    // A program that writes its verdicts as 1 has no probabilities below them.
    boolean sorted =
        verdicts.size() == 1
            && scores.isEmpty()
            && mayBeSortedScores(verdicts.get(0))
            && !table.sample(verdicts.get(0)).any("1"::equals);
    return sorted ? new Deciders(List.of(), verdicts) : new Deciders(verdicts, scores);
  }

  /** The role of the column that the user named to decide. */
  Deciders given(int column, boolean judged) {
    return judged && isVerdict(column) && !mayBeSortedScores(column)
        ? new Deciders(List.of(column), List.of())
        : new Deciders(List.of(), List.of(column));
  }

  /** The best candidates for the verdict. */
  List<Integer> verdicts(List<Integer> taken) {
    return Candidates.outermost(
        table, Candidates.best(table.columnsExcept(taken), this::isVerdict));
  }

  /** The best candidates for the score. */
  List<Integer> scores(ColumnPair ends, List<Integer> taken) {
    List<Integer> free = table.columnsExcept(taken);
    List<Integer> named =
        Candidates.best(
            free,
            column -> table.name(column).is(SUREST),
            column -> table.name(column).is(OWN),
            column -> table.name(column).is(SCORES),
            column -> table.name(column).is(WEAK_SCORES));
    if (!named.isEmpty()) {
      return Candidates.outermost(table, named);
    }
    int third = third(ends, taken);
    return Stream.concat(
            Stream.of(third).filter(column -> column != NONE),
            free.stream()
                .filter(
                    column ->
                        column != third && (soundsLikeScore(column) || rivals(column, third))))
        .toList();
  }

  /** A column that nothing marks as the score, but that could be it, or {@link Table#NONE}. */
  int unmarkedScore(List<Integer> taken) {
    List<Integer> free = table.columnsExcept(taken).stream().filter(this::mayBeScore).toList();
    List<Integer> best =
        Candidates.best(
            free,
            column -> table.sample(column).holdsShares() && !table.sample(column).numbersRows(),
            column -> column > 0 && table.sample(column).holdsScores());
    return best.size() == 1 ? best.get(0) : NONE;
  }

  boolean isVerdict(int column) {
    if (isNamedVerdict(column)) {
      return true;
    }
    if (idsByName.isPaired(column) || !table.isTerse(column) || !holdsVerdicts(column)) {
      return false;
    }
    // A column that only ever says "same" is rather the type of the edges.
    boolean status = table.name(column).endsIn(STATUSES);
    return table
        .sample(column)
        .any(cell -> Cells.speaksOfMatching(cell) && (status || Cells.verdict(cell) == 0));
  }

  boolean isNamedVerdict(int column) {
    ColumnName name = table.name(column);
    List<String> words = ColumnName.of(name.text().substring(name.parent().length())).words();
    if (name.is(CHOICES)) {
      // Cytoscape's "selected" is what the mouse last did, and y after x may be the second id.
      return holdsVerdicts(column)
          && table.sample(column).any(cell -> Cells.verdict(cell) == 1)
          && ColumnName.indexOf(table.names(), "interaction") == NONE
          && !(column > 0
              && table.name(column - 1).key().equals("x")
              && idsByName.best().isEmpty());
    }
    if (!isNegated(column)
        && (words.stream().noneMatch(VERDICTS::contains)
            || !words.stream()
                .allMatch(
                    word ->
                        VERDICTS.contains(word)
                            || BESIDE_VERDICTS.contains(word)
                            || STATUSES.contains(word)))) {
      return false;
    }
    // The first rows may not have been reviewed. A column that cannot be read must not be passed
    // over.
    ColumnSample sample = table.sample(column);
    return holdsVerdicts(column)
        || (name.key().contains("match") && sample.kind() == ColumnSample.Kind.EMPTY)
        || (sample.size() == 0 && table.declaredRows() > 0);
  }

  /**
   * Whether a column of verdicts may be probabilities, of which the sample shows only the highest.
   * As scores, 1 and 0 mean what they do as verdicts.
   */
  private boolean mayBeSortedScores(int column) {
    ColumnSample sample = table.sample(column);
    return !isNegated(column)
        && options.rangeOrUnit().equals(ScoreRange.UNIT)
        && sample.size() >= MOST_OF_A_SAMPLE
        && sample.all(cell -> Cells.number(cell) == 1);
  }

  /** Whether a yes in the column means no match, as under non_match or is_different. */
  boolean isNegated(int column) {
    String said = table.name(column).key().replaceFirst("^is", "");
    return Cells.speaksOfMatching(said) && Cells.verdict(said) == 0;
  }

  /**
   * Numbers must all be verdicts, since 0, 1 and 2 are classes. A stray word is found in its row.
   */
  private boolean holdsVerdicts(int column) {
    ColumnSample sample = table.sample(column);
    return sample.mostly(Cells::isVerdict)
        && !sample.any(cell -> Cells.isNumber(cell) && !Cells.isVerdict(cell));
  }

  boolean isNamedScore(int column) {
    ColumnName name = table.name(column);
    return Stream.of(SUREST, OWN, SCORES, WEAK_SCORES).anyMatch(name::is);
  }

  /** A time or a rank, which is taken as a score only if the user asks for scores. */
  boolean isNamedOrder(int column) {
    return table.name(column).isTime() || table.name(column).endsIn(Set.of("rank"));
  }

  private boolean soundsLikeScore(int column) {
    return table.name(column).endsIn(SCORE_WORDS) && mayBeScore(column) && holdsScores(column);
  }

  /**
   * The column after two leading ids if it holds scores, or the only other one if it holds shares.
   * Yes and no before the ids may say anything of the pair.
   */
  private int third(ColumnPair ends, List<Integer> taken) {
    if (!table.hasOrder()) {
      return NONE;
    }
    int next = Math.max(ends.first(), ends.second()) + 1;
    next += taken.contains(next) ? 1 : 0;
    if (Math.abs(ends.first() - ends.second()) == 1
        && next <= 3
        && !taken.contains(next)
        && mayBeScore(next)
        && holdsScores(next)) {
      return next;
    }
    boolean oneOther = table.names().size() == 3 && taken.size() == 2 && !table.startsWithIndex();
    int other = 3 - ends.first() - ends.second();
    return oneOther
            && other < 2
            && other >= 0
            && other == unmarkedScore(taken)
            && table.sample(other).holdsShares()
            && !table.sample(other).only(Cells::isVerdict)
        ? other
        : NONE;
  }

  /**
   * Beside a third column that only its place marks, any other of shares may be the score, as one
   * of several features is. With no header, a column of true and false may be a verdict too.
   */
  private boolean rivals(int column, int third) {
    if (third == NONE || column < third || !mayBeScore(column)) {
      return false;
    }
    ColumnSample sample = table.sample(column);
    ColumnSample placed = table.sample(third);
    if (table.name(column).text().isEmpty() && sample.only(ScoreColumns::isWordOfVerdict)) {
      return sample.distinct() > 1;
    }
    return sample.holdsShares()
        && placed.holdsShares()
        && sample.mostly(Cells::isNumber) == placed.mostly(Cells::isNumber);
  }

  private boolean mayBeScore(int column) {
    ColumnName name = table.name(column);
    return !name.endsIn(NO_SCORES)
        && (options.asksForScores() || !isNamedOrder(column))
        && !idsByName.isPaired(column)
        && table.isTerse(column);
  }

  private boolean holdsScores(int column) {
    ColumnSample sample = table.sample(column);
    return sample.holdsScores() || sample.only(ScoreColumns::isWordOfVerdict);
  }

  private static boolean isWordOfVerdict(String cell) {
    return Cells.isVerdict(cell) && !Cells.isNumber(cell);
  }
}

package io.pivotstream.files.roles;

import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnName;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.ColumnSample;
import io.pivotstream.files.table.ColumnSample.Kind;
import io.pivotstream.files.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The signs by which the ids are known where no names pair up. They are the first two columns,
 * after any row numbers, unless the values make another pair as likely.
 */
public final class IdsByPosition {
  /** Ids stand no further to the right. */
  private static final int MAX_COLUMNS = 8;

  /** A first column that counts so many rows does not do so by chance. */
  private static final int LONG_COUNT = 20;

  /** How much two columns look like ids of one kind. */
  private enum Likeness {
    NONE,
    SAME_KIND,
    SAME_LOOK,
    SAME_VALUES
  }

  private final Table table;
  private final IdsByName idsByName;
  private final ScoreColumns scores;

  IdsByPosition(Table table, IdsByName idsByName, ScoreColumns scores) {
    this.idsByName = idsByName;
    this.table = table;
    this.scores = scores;
  }

  /** The best candidates, which are none if no two columns can hold ids. */
  List<ColumnPair> best(int operation) {
    List<Integer> columns =
        IntStream.range(isIndexed() ? 1 : 0, MAX_COLUMNS)
            .filter(at -> at != operation)
            .boxed()
            .toList();
    ColumnPair first = new ColumnPair(columns.get(0), columns.get(1));
    List<Integer> possible =
        columns.stream().filter(at -> at < table.names().size() && mayHoldIds(at)).toList();
    List<ColumnPair> candidates = new ArrayList<>();
    for (int second : possible) {
      possible.stream()
          .filter(at -> at < second)
          .forEach(at -> candidates.add(new ColumnPair(at, second)));
    }
    if (!candidates.contains(first) && cannotBeIds(first)) {
      return candidates;
    }
    List<ColumnPair> others = candidates.stream().filter(pair -> !pair.equals(first)).toList();
    if (others.stream().noneMatch(other -> rivals(other, first))) {
      return List.of(first);
    }
    return Stream.concat(
            others.stream()
                .filter(
                    other -> rivals(other, first) || likeness(other).compareTo(likeness(first)) > 0)
                .sorted(Comparator.comparing(other -> !rivals(other, first))),
            Stream.of(first))
        .toList();
  }

  private boolean isIndexed() {
    ColumnSample first = table.sample(0);
    return table.startsWithIndex()
        || (table.names().size() > 2
            && first.size() >= 3
            && first.numbersRows()
            && mayHoldIds(2)
            && !table.sample(2).holdsScores()
            && !table.sample(1).all(Cells::isNumber));
  }

  private boolean mayHoldIds(int column) {
    return table.sample(column).mayHoldIds() && !hasOtherRole(column);
  }

  private boolean hasOtherRole(int column) {
    return scores.isNamedScore(column)
        || (table.names().size() > 2
            && (scores.isNamedVerdict(column) || idsByName.namesDataSets(column)));
  }

  /** Two columns of fractions are rather ids that look like them. */
  private boolean cannotBeIds(ColumnPair pair) {
    return (kind(pair.first()) == Kind.FRACTION) != (kind(pair.second()) == Kind.FRACTION)
        || hasOtherRole(pair.first())
        || hasOtherRole(pair.second());
  }

  /** Whether another pair has a sign that the first two columns lack. */
  private boolean rivals(ColumnPair other, ColumnPair first) {
    if (hasTimeOrMeasure(first) && !hasTimeOrMeasure(other) && likeness(other) != Likeness.NONE) {
      return true;
    }
    if (!first.has(other.first()) && likeness(first) != Likeness.NONE) {
      return false; // Ids are often followed by the two records' names.
    }
    boolean counted =
        first.first() == 0
            && table.sample(first.first()).size() >= 3
            && table.sample(first.first()).ascends();
    if (both(other, ColumnName::isId) && (counted || !both(first, ColumnName::isId))) {
      return true;
    }
    if (isLettered(other) && !isLettered(first) && likeness(other) != Likeness.NONE) {
      return true;
    }
    if (kind(first.first()) == Kind.NUMBER && kind(first.second()) == Kind.NUMBER) {
      return counted && other.first() == first.second() && followsAKey(other, first);
    }
    Predicate<ColumnName> telling = name -> name.soundsLikeName() && !name.isAttribute();
    if (both(first, telling) && !both(other, telling)) {
      return false;
    }
    int lead = likeness(other).compareTo(likeness(first));
    return (lead > 0 && likeness(other).compareTo(Likeness.SAME_LOOK) >= 0)
        || ((lead >= 0 || repeatsOneWord(first)) && flanksARelation(other, first));
  }

  /** As a and b are, or i and j. Such names are too short to show a header, or to decide. */
  private boolean isLettered(ColumnPair pair) {
    String letters = table.name(pair.first()).key() + "/" + table.name(pair.second()).key();
    return letters.equals("a/b") || letters.equals("i/j");
  }

  private boolean hasTimeOrMeasure(ColumnPair pair) {
    return IntStream.of(pair.first(), pair.second())
        .anyMatch(
            at -> table.name(at).isTime() || table.name(at).isMeasure() || kind(at) == Kind.DATE);
  }

  /** One value in every row may be a relation. If it is a code like the first id, it is a hub. */
  private boolean repeatsOneWord(ColumnPair pair) {
    ColumnSample second = table.sample(pair.second());
    return second.distinct() == 1 && !second.holdsCodesLike(table.sample(pair.first()));
  }

  /** Three columns of numbers may be a key and two ids, as well as two ids and a weight. */
  private boolean followsAKey(ColumnPair other, ColumnPair first) {
    int third = other.second();
    if (third != first.second() + 1
        || !table.sample(third).all(cell -> Cells.natural(cell) >= 0)
        || scores.isNamedOrder(third)) {
      return false;
    }
    ColumnSample key = table.sample(first.first());
    ColumnName name = table.name(first.first());
    double overlap = overlap(other);
    return (!name.text().isEmpty() && (key.numbersRows() || name.key().equals("id")))
        || (kind(third + 1) == Kind.FRACTION && (overlap >= 0.5 || overlap(first) < 0.5))
        || (overlap >= 0.5 && overlap > overlap(first) + 0.25)
        || (overlap >= 0.5 && key.numbersRows() && key.size() >= LONG_COUNT);
  }

  /** As in "ann knows bob", where the middle column has few values, and none of the first's. */
  private boolean flanksARelation(ColumnPair other, ColumnPair first) {
    long middle = table.sample(first.second()).distinct();
    ColumnSample last = table.sample(other.second());
    return other.first() == first.first()
        && kind(first.second()) == Kind.TEXT
        && likeness(other) != Likeness.NONE
        && likeness(first) != Likeness.SAME_VALUES
        && middle < table.sample(other.first()).distinct()
        && middle < last.distinct()
        && 2 * last.distinct() > last.size();
  }

  private Likeness likeness(ColumnPair pair) {
    if (kind(pair.first()) != kind(pair.second())) {
      return Likeness.NONE;
    }
    if (kind(pair.first()) == Kind.NUMBER) {
      return overlap(pair) >= 0.5 ? Likeness.SAME_LOOK : Likeness.SAME_KIND;
    }
    ColumnSample one = table.sample(pair.first());
    ColumnSample other = table.sample(pair.second());
    if (one.sharesValuesWith(other)) {
      return Likeness.SAME_VALUES;
    }
    return one.isShapedLike(other) ? Likeness.SAME_LOOK : Likeness.SAME_KIND;
  }

  private double overlap(ColumnPair pair) {
    return table.sample(pair.first()).rangeOverlap(table.sample(pair.second()));
  }

  private boolean both(ColumnPair pair, Predicate<ColumnName> test) {
    return test.test(table.name(pair.first())) && test.test(table.name(pair.second()));
  }

  private Kind kind(int column) {
    return table.sample(column).kind();
  }
}

package io.pivotstream.files.table;

import io.pivotstream.files.text.LineReader;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The cells of one column in a table's first rows, and what they look like. */
public record ColumnSample(List<String> cells) {
  /** The most rows, or lines of text, that a table looks at. */
  public static final int ROWS = LineReader.SAMPLE_LINES;

  private static final Pattern FRACTION = Pattern.compile("-?[01][.,]0*+[1-9][0-9]*");
  private static final Pattern DATE = Pattern.compile("(?s)\\d{4}-\\d\\d-\\d\\d([ T].*)?");

  /** What most of a column's values are. */
  public enum Kind {
    EMPTY,
    /** Such as 0.9, which is a score far more often than an id. */
    FRACTION,
    NUMBER,
    DATE,
    TEXT
  }

  public int size() {
    return cells.size();
  }

  /** Whether there are rows, and the cell of each passes the test. */
  public boolean all(Predicate<String> test) {
    return !cells.isEmpty() && cells.stream().allMatch(test);
  }

  public boolean any(Predicate<String> test) {
    return cells.stream().anyMatch(test);
  }

  /** Whether the column has values, and all of them pass the test. Gaps do not count. */
  public boolean only(Predicate<String> test) {
    return values().findAny().isPresent() && values().allMatch(test);
  }

  /** Whether most of the values that the column has pass the test. */
  public boolean mostly(Predicate<String> test) {
    return values().mapToInt(value -> test.test(value) ? 1 : -1).sum() > 0;
  }

  public Kind kind() {
    if (values().findAny().isEmpty()) {
      return Kind.EMPTY;
    }
    if (mostly(Cells::isNumber)) {
      return mostly(FRACTION.asMatchPredicate()) ? Kind.FRACTION : Kind.NUMBER;
    }
    return mostly(DATE.asMatchPredicate()) ? Kind.DATE : Kind.TEXT;
  }

  public boolean holdsScores() {
    return mostly(cell -> !Double.isNaN(Cells.score(cell)));
  }

  /** Whether every value is a verdict, or a score from 0 to 1. */
  public boolean holdsShares() {
    return only(cell -> Cells.chosenScore(cell) >= 0 && Cells.chosenScore(cell) <= 1);
  }

  /** Whether the values could identify records. */
  public boolean mayHoldIds() {
    Kind kind = kind();
    return cells.isEmpty() || kind == Kind.NUMBER || kind == Kind.TEXT;
  }

  public long distinct() {
    return values().distinct().count();
  }

  public boolean repeats() {
    return distinct() < values().count();
  }

  /** Whether the column numbers the rows, from 0 or 1. */
  public boolean numbersRows() {
    long first = cells.isEmpty() ? -1 : Cells.natural(cells.get(0));
    return (first == 0 || first == 1)
        && IntStream.range(0, size()).allMatch(i -> Cells.natural(cells.get(i)) == first + i);
  }

  /** Whether the column counts up, as a table's primary key does. */
  public boolean ascends() {
    return all(cell -> Cells.natural(cell) >= 0)
        && IntStream.range(1, size())
            .allMatch(i -> Cells.natural(cells.get(i - 1)) < Cells.natural(cells.get(i)));
  }

  public boolean sharesValuesWith(ColumnSample other) {
    return other.values().anyMatch(values().collect(Collectors.toSet())::contains);
  }

  /** Whether most values of each are built like some value of the other. */
  public boolean isShapedLike(ColumnSample other) {
    return hasShapesOf(other) && other.hasShapesOf(this);
  }

  /** Whether both hold ids that no word could be taken for, as r1 and r2, or addresses of mail. */
  public boolean holdsCodesLike(ColumnSample other) {
    return kind() == Kind.TEXT && mostly(Cells::isCode) && isShapedLike(other);
  }

  /** The share of two columns' joint range of numbers that both cover, from 0 to 1. */
  public double rangeOverlap(ColumnSample other) {
    DoubleSummaryStatistics one = numbers();
    DoubleSummaryStatistics two = other.numbers();
    double both = Math.min(one.getMax(), two.getMax()) - Math.max(one.getMin(), two.getMin()) + 1;
    double either = Math.max(one.getMax(), two.getMax()) - Math.min(one.getMin(), two.getMin()) + 1;
    return both > 0 ? both / either : 0;
  }

  /** The first value, to show. */
  public String example() {
    return values().findFirst().orElse("");
  }

  private boolean hasShapesOf(ColumnSample other) {
    Set<String> shapes = other.values().map(Cells::shape).collect(Collectors.toSet());
    return mostly(value -> shapes.contains(Cells.shape(value)));
  }

  private DoubleSummaryStatistics numbers() {
    return values().mapToDouble(Cells::number).filter(Double::isFinite).summaryStatistics();
  }

  private Stream<String> values() {
    return cells.stream().filter(cell -> !Cells.isMissing(cell));
  }
}

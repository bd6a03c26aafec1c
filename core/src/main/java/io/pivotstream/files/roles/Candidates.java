package io.pivotstream.files.roles;

import io.pivotstream.files.table.Table;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

/**
 * The rule that gives a role to a column. A role has signs, from the surest to the weakest, and the
 * first sign that any candidate shows decides. If one candidate shows it, that one has the role. If
 * several do, the file is refused with the {@link ColumnsOption} for each reading.
 */
public final class Candidates {
  private Candidates() {}

  /** The candidates that show the first sign that any shows. Later signs are never looked for. */
  @SafeVarargs
  public static <T> List<T> best(List<T> candidates, Predicate<T>... signs) {
    for (Predicate<T> sign : signs) {
      List<T> showing = candidates.stream().filter(sign).toList();
      if (!showing.isEmpty()) {
        return showing;
      }
    }
    return List.of();
  }

  /** Of nested fields that tie, those nearest to the top are the record's own. */
  static List<Integer> outermost(Table table, List<Integer> tied) {
    return outermost(table, tied, column -> column);
  }

  static <T> List<T> outermost(Table table, List<T> tied, ToIntFunction<T> column) {
    ToLongFunction<T> depth =
        each -> table.name(column.applyAsInt(each)).parent().chars().filter(c -> c == '.').count();
    long least = tied.stream().mapToLong(depth).min().orElse(0);
    return tied.stream().filter(each -> depth.applyAsLong(each) == least).toList();
  }
}

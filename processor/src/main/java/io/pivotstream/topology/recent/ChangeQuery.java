package io.pivotstream.topology.recent;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Asks for one router's changes from one offset of its partition, and below another. As text it is
 * {@code router:from:below}, with 0 for {@link #END}, and several have commas between.
 */
public record ChangeQuery(int router, long from, long below) {
  private static final Pattern ONE = Pattern.compile("(\\d{1,9}):(\\d{1,18}):(\\d{1,18})");

  /** For {@code below}, to get all that there is. */
  public static final long END = 999_999_999_999_999_999L;

  public static String toText(List<ChangeQuery> queries) {
    return queries.stream()
        .map(
            query -> query.router + ":" + query.from + ":" + (query.below == END ? 0 : query.below))
        .collect(Collectors.joining(","));
  }

  /** Empty if the text is malformed. */
  public static List<ChangeQuery> parse(String text) {
    List<ChangeQuery> queries = new ArrayList<>();
    for (String part : text.split(",", -1)) {
      Matcher match = ONE.matcher(part);
      if (!match.matches()) {
        return List.of();
      }
      long below = Long.parseLong(match.group(3));
      queries.add(
          new ChangeQuery(
              Integer.parseInt(match.group(1)),
              Long.parseLong(match.group(2)),
              below == 0 ? END : below));
    }
    return queries;
  }
}

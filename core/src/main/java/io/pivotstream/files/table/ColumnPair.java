package io.pivotstream.files.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Two columns, numbered from 0, that say the same thing of a row's two ends.
 *
 * @param stem the key that their names share, such as "recid" for rec_id_l and rec_id_r
 * @param side what marks the first one, such as "l"; empty if nothing does
 */
public record ColumnPair(int first, int second, String stem, String side) {
  /** The usual names for an edge's ends, as a stem and two sides. */
  private static final List<List<String>> USUAL =
      table(
          "uniqueid/l/r id/1/2 /u/v /source/target /src/dst /from/to /source/destination /src/dest"
              + " /src/tgt /left/right");

  /** What tells apart two columns of one kind, as in {@code node_1} or {@code left_id}. */
  private static final List<List<String>> SIDES =
      table(
          "source/target src/dst from/to left/right start/end ltable/rtable 1/2 0/1 a/b l/r x/y u/v");

  /** What programs call columns that nobody named. */
  private static final Set<String> NUMBERED = ColumnName.keys("col column field var");

  /** No header that we look into is wider, which bounds the search for pairs. */
  private static final int MAX_COLUMNS = 500;

  /** Two columns whose names have nothing in common. */
  public ColumnPair(int first, int second) {
    this(first, second, "", "");
  }

  public boolean has(int column) {
    return column == first || column == second;
  }

  public ColumnPair reversed() {
    return new ColumnPair(/* first= */ second, /* second= */ first);
  }

  /** Whether the names are such as source and target. */
  public boolean isUsual() {
    return USUAL.stream().anyMatch(usual -> usual.get(0).equals(stem) && usual.get(1).equals(side));
  }

  /** The pairs with usual names. */
  public static List<ColumnPair> usual(List<ColumnName> names) {
    List<String> keys = names.stream().limit(MAX_COLUMNS).map(n -> n.parent() + n.key()).toList();
    List<ColumnPair> pairs = new ArrayList<>();
    for (int first = 0; first < keys.size(); first++) {
      ColumnName name = names.get(first);
      for (List<String> usual : USUAL) {
        if (name.key().equals(usual.get(0) + usual.get(1))) {
          int second = keys.indexOf(name.parent() + usual.get(0) + usual.get(2));
          if (second >= 0 && keys.indexOf(keys.get(first)) == first) {
            pairs.add(new ColumnPair(first, second, usual.get(0), usual.get(1)));
          }
        }
      }
    }
    return pairs;
  }

  /** Those, and the pairs whose names differ only in their side or not at all, from the left. */
  public static List<ColumnPair> named(List<ColumnName> all) {
    List<ColumnName> names = all.subList(0, Math.min(all.size(), MAX_COLUMNS));
    Map<List<Integer>, ColumnPair> pairs = new LinkedHashMap<>();
    Consumer<ColumnPair> found = pair -> pairs.putIfAbsent(List.of(pair.first, pair.second), pair);
    usual(names).forEach(found);
    for (List<String> sides : SIDES) {
      Map<String, Integer> seconds = stems(names, sides.get(1));
      stems(names, sides.get(0))
          .forEach(
              (stem, first) -> {
                Integer second = seconds.get(stem);
                if (second != null && !second.equals(first) && !NUMBERED.contains(stem)) {
                  found.accept(new ColumnPair(first, second, stem, sides.get(0)));
                }
              });
    }
    List<String> texts = names.stream().map(ColumnName::text).toList();
    for (int first = 0; first < texts.size(); first++) {
      // A join repeats a name, to which pandas adds ".1" when it reads it back.
      String text = texts.get(first);
      int second = Math.max(texts.lastIndexOf(text), texts.indexOf(text + ".1"));
      if (second > first && !text.isEmpty()) {
        found.accept(new ColumnPair(first, second, names.get(first).key(), ""));
      }
    }
    return pairs.values().stream().sorted(Comparator.comparingInt(ColumnPair::first)).toList();
  }

  /** What is left of each name that has the side, with its column. */
  private static Map<String, Integer> stems(List<ColumnName> names, String side) {
    Map<String, Integer> stems = new LinkedHashMap<>();
    for (int column = 0; column < names.size(); column++) {
      List<String> words = names.get(column).words();
      String whole =
          names.get(column).parent().isEmpty() ? names.get(column).key() : String.join("", words);
      if (!whole.contains(side)) {
        continue;
      }
      List<String> rests = new ArrayList<>();
      if (whole.endsWith(side)) {
        rests.add(whole.substring(0, whole.length() - side.length()));
      }
      if (whole.startsWith(side) && side.length() > 1) {
        rests.add(whole.substring(side.length()));
      }
      int at = words.indexOf(side);
      if (at >= 0) {
        rests.add(
            String.join("", words.subList(0, at))
                + String.join("", words.subList(at + 1, words.size())));
      }
      for (String rest : rests) {
        if (rest.length() >= 2) {
          stems.putIfAbsent(rest, column);
        }
      }
    }
    return stems;
  }

  private static List<List<String>> table(String text) {
    return Stream.of(text.split(" ", -1)).map(row -> List.of(row.split("/", -1))).toList();
  }
}

package io.pivotstream.files.table;

import io.pivotstream.input.Excerpt;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The names that people give to columns, compared without case, spaces or punctuation. */
public final class ColumnNames {
  /** The usual names for an edge's ends, the surest first. */
  private static final List<List<String>> ENDS =
      List.of(
          List.of("uniqueidl", "uniqueidr"),
          List.of("u", "v"),
          List.of("source", "target"),
          List.of("src", "dst"),
          List.of("from", "to"),
          List.of("id1", "id2"),
          List.of("source", "destination"),
          List.of("src", "dest"),
          List.of("src", "tgt"),
          List.of("left", "right"));

  /** What tells apart two columns of one kind, as in {@code node_1} or {@code left_id}. */
  private static final List<List<String>> SIDES =
      List.of(
          List.of("source", "target"),
          List.of("src", "dst"),
          List.of("from", "to"),
          List.of("left", "right"),
          List.of("start", "end"),
          List.of("1", "2"),
          List.of("a", "b"),
          List.of("l", "r"),
          List.of("x", "y"));

  private static final List<String> SCORES =
      words(
          "matchprobability score similarity weight probability confidence matchscore"
              + " similarityscore prob sim rating sign ismatch matchweight value");

  private static final List<String> DISTANCES = words("distance dist dissimilarity");

  private static final List<String> OPERATIONS = words("op operation");
  private static final List<String> RULE_TYPES = words("type rule ruletype decision verdict");
  private static final List<String> NOTES = words("note notes comment comments reason");
  private static final List<String> INDEXES = words(" index idx unnamed0 row rowid no nr edgeid");

  private static final List<String> VERTICES =
      words("vertex vertexid node nodeid uniqueid recordid id record name item");

  private static final List<String> CLUSTERS =
      words(
          "cluster clusterid entity entityid community communityid group groupid label class"
              + " component partition truth");

  /** Nouns that head a column far more often than they name a vertex. */
  private static final Set<String> NOUNS =
      Set.copyOf(
          words(
              "id ids key name node vertex record rec entity item user person customer account"
                  + " author product document doc gene protein company email word term parent"
                  + " child friend follower followee sender receiver recipient origin destination"
                  + " source target original duplicate match candidate neighbour neighbor first"
                  + " second head tail col column member alias canonical"));

  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  /** No header that we look into is wider, which bounds the search for pairs. */
  private static final int MAX_COLUMNS = 500;

  private final List<String> names;
  private final List<String> keys;

  /** Two columns, numbered from 0. */
  public record Pair(int first, int second) {
    public boolean has(int column) {
      return column == first || column == second;
    }
  }

  public ColumnNames(List<String> names) {
    this.names = names;
    this.keys = names.stream().limit(MAX_COLUMNS).map(ColumnNames::key).toList();
  }

  /** The columns with one of the usual pairs of names, such as source and target. */
  public @Nullable Pair usualEnds() {
    for (List<String> ends : ENDS) {
      Pair pair = pair(keys.indexOf(ends.get(0)), keys.indexOf(ends.get(1)));
      if (pair != null) {
        return pair;
      }
    }
    return null;
  }

  /** The usual ends, or else two columns that differ only in their side, ids for choice. */
  public @Nullable Pair ends() {
    Pair found = usualEnds();
    if (found != null) {
      return found;
    }
    for (int column = 0; column < keys.size(); column++) {
      Pair pair = pair(column, twin(keys.get(column)));
      if (pair != null && wordsOf(names.get(column)).contains("id")) {
        return pair;
      }
      found = found == null ? pair : found;
    }
    return found;
  }

  private int twin(String key) {
    for (List<String> sides : SIDES) {
      String side = sides.get(0);
      int rest = key.length() - side.length();
      int twin = -1;
      if (rest >= 2 && key.endsWith(side)) {
        twin = keys.indexOf(key.substring(0, rest) + sides.get(1));
      }
      if (rest >= 2 && twin < 0 && side.length() > 1 && key.startsWith(side)) {
        twin = keys.indexOf(sides.get(1) + key.substring(side.length()));
      }
      if (twin >= 0) {
        return twin;
      }
    }
    return -1;
  }

  /** The vertex and cluster columns of a label file. */
  public @Nullable Pair labels() {
    return pair(firstOf(VERTICES), firstOf(CLUSTERS));
  }

  /**
   * The column after the vertex's. If that is a second name for the vertex, as in {@code
   * id,name,true_group}, it is rather a later one whose name ends in a word for a cluster.
   */
  public int clusterAfter(int vertexColumn) {
    int next = vertexColumn + 1;
    if (next >= keys.size() || !VERTICES.contains(keys.get(next))) {
      return next;
    }
    return IntStream.range(next + 1, keys.size())
        .filter(column -> CLUSTERS.stream().anyMatch(keys.get(column)::endsWith))
        .findFirst()
        .orElse(next);
  }

  /** The column that is named as a score, or -1. */
  public int score() {
    return firstOf(SCORES);
  }

  /** The column that says whether to add or remove, or -1. */
  public int operation() {
    return firstOf(OPERATIONS);
  }

  /** The column that is named as a rule's type, or -1. */
  public int ruleType() {
    return firstOf(RULE_TYPES);
  }

  /** The column that is named as a note, or -1. */
  public int note() {
    return firstOf(NOTES);
  }

  /** Whether the column is named as a row's number or key, which may well be zero. */
  public boolean isKey(int column) {
    return column < keys.size() && keys.get(column).matches("(edge|row)?(id|key|index)");
  }

  public boolean startsWithIndex() {
    return !keys.isEmpty() && INDEXES.contains(keys.get(0));
  }

  /** The column with this name, spelled exactly for choice, or -1. */
  public int indexOf(String name) {
    int exact = names.indexOf(name);
    return exact >= 0 || key(name).isEmpty() ? exact : keys.indexOf(key(name));
  }

  /** Whether the text reads as a column's name, as "Customer ID" does and "Ann Lee" does not. */
  static boolean soundsLikeName(String text) {
    return !text.matches("(?s).*([@/]|\\d\\d).*")
        && wordsOf(text).stream().anyMatch(NOUNS::contains);
  }

  /** Whether the text names a measure that falls as two things grow more alike. */
  public static boolean soundsLikeDistance(String text) {
    return wordsOf(text).stream().anyMatch(DISTANCES::contains);
  }

  /** The first few names in quotes, for a message. */
  public static String list(List<String> names) {
    return names.stream().limit(8).map(Excerpt::quote).collect(Collectors.joining(", "))
        + (names.size() > 8 ? " and more" : "");
  }

  private static List<String> wordsOf(String text) {
    return WORD_BREAK.splitAsStream(text).map(word -> word.toLowerCase(Locale.ROOT)).toList();
  }

  private int firstOf(List<String> wanted) {
    return wanted.stream().mapToInt(keys::indexOf).filter(at -> at >= 0).findFirst().orElse(-1);
  }

  private static @Nullable Pair pair(int first, int second) {
    return first < 0 || second < 0 ? null : new Pair(first, second);
  }

  private static String key(String name) {
    return PUNCTUATION.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }
}

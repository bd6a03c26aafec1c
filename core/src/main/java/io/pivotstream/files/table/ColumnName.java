package io.pivotstream.files.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * A column's name, to be compared without case, spaces or punctuation.
 *
 * @param text as the file has it; empty for a column with no name
 * @param parent the path of the object around a nested field, such as "data."; otherwise empty
 * @param key the name after that path, in lower case and with only its letters and digits
 * @param words those of the whole text, in lower case
 */
public record ColumnName(String text, String parent, String key, List<String> words) {
  /** No name is longer, though a cell that is tried as one may be. */
  private static final int MAX_LENGTH = 200;

  private static final Set<String> IDS = keys("id ids uid uuid guid");

  private static final Set<String> INDEXES = keys(" index idx unnamed0 row rowid no nr edgeid");

  /** Nouns that head a column far more often than they name a vertex. */
  private static final Set<String> NOUNS =
      keys(
          "id ids key name node vertex record rec entity item user person customer account"
              + " author product document doc gene protein company email word term parent"
              + " child friend follower followee sender receiver recipient origin destination"
              + " source target original duplicate match candidate neighbour neighbor first"
              + " second head tail col column member alias canonical subject predicate object relation");

  /** What a record has, as opposed to what identifies it. */
  private static final Set<String> ATTRIBUTES =
      keys(
          "name names firstname lastname surname fname lname title address addr street line city"
              + " town state country zip zipcode postcode email phone dob birth date time age"
              + " gender sex description text price brand type category note notes comment");

  private static final Set<String> TIMES = keys("time timestamp date year");
  private static final Set<String> MEASURES = keys("size count degree rank score weight distance");

  public static ColumnName of(String text) {
    return of(text, 0);
  }

  /** The name of a field that may be nested, such as data.value. */
  public static ColumnName ofPath(String path) {
    return of(path, path.lastIndexOf('.') + 1);
  }

  private static ColumnName of(String text, int start) {
    List<String> words = new ArrayList<>();
    int end = Math.min(text.length(), MAX_LENGTH);
    int from = 0;
    for (int at = 0; at <= end; at++) {
      boolean gap = at == end || !Character.isLetterOrDigit(text.charAt(at));
      if (at > from && (gap || startsWord(text.charAt(at - 1), text.charAt(at)))) {
        words.add(text.substring(from, at).toLowerCase(Locale.ROOT));
        from = at;
      }
      from = gap ? at + 1 : from;
    }
    return new ColumnName(text, text.substring(0, start), key(text.substring(start)), words);
  }

  /** As in nodeId and node1. */
  private static boolean startsWord(char before, char next) {
    return (Character.isLowerCase(before) && Character.isUpperCase(next))
        || Character.isDigit(before) != Character.isDigit(next);
  }

  public boolean is(Set<String> keys) {
    return keys.contains(key);
  }

  public boolean has(Set<String> wanted) {
    return words.stream().anyMatch(wanted::contains);
  }

  public boolean endsIn(Set<String> wanted) {
    return !words.isEmpty() && wanted.contains(words.get(words.size() - 1));
  }

  /** As customer_id is. */
  public boolean isId() {
    return has(IDS);
  }

  /** As the names of row numbers are, and no name at all. */
  boolean isIndex() {
    return is(INDEXES);
  }

  /** As first_name is, and address_id is not. */
  public boolean isAttribute() {
    return has(ATTRIBUTES) && !isId();
  }

  /** As start_date is. */
  public boolean isTime() {
    return endsIn(TIMES);
  }

  /** As cluster_size is. */
  public boolean isMeasure() {
    return endsIn(MEASURES);
  }

  /** Whether the text reads as a column's name, as "Customer ID" does and "Ann Lee" does not. */
  public boolean soundsLikeName() {
    return has(NOUNS) && !text.matches("(?s).*([@/]|\\d\\d).*");
  }

  /** The column with this name, spelled exactly for choice, or {@link Table#NONE}. */
  public static int indexOf(List<ColumnName> names, String name) {
    int exact = names.stream().map(ColumnName::text).toList().indexOf(name);
    return exact >= 0 || key(name).isEmpty()
        ? exact
        : names.stream().map(each -> key(each.text())).toList().indexOf(key(name));
  }

  /** Whether the user gave some names, beside any numbers, and all of them are among these. */
  public static boolean hasAll(List<ColumnName> names, List<String> given) {
    List<String> wanted = given.stream().filter(column -> Cells.natural(column) < 0).toList();
    return !wanted.isEmpty() && wanted.stream().allMatch(name -> indexOf(names, name) >= 0);
  }

  static String key(String text) {
    StringBuilder key = new StringBuilder();
    text.toLowerCase(Locale.ROOT)
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(key::appendCodePoint);
    return key.toString();
  }

  /** The keys or words between the spaces. */
  public static Set<String> keys(String text) {
    return Set.of(text.split(" ", -1));
  }
}

package io.pivotstream.files.table;

import java.util.Locale;
import java.util.Set;

/** What the text of one cell means. */
public final class Cells {
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", "nil", "<na>", "\\n", "?", ".");

  /** Words that can only be said of a pair, as keys. */
  private static final Set<String> MATCH =
      ColumnName.keys("match matched matching ismatch duplicate dup same accept accepted");

  private static final Set<String> NO_MATCH =
      ColumnName.keys(
          "nomatch nonmatch notmatch notamatch unmatch unmatched notmatched nonmatching mismatch"
              + " nonduplicate notduplicate notaduplicate noduplicate nondup distinct different notsame reject rejected");

  private static final Set<String> YES = ColumnName.keys("true t yes y positive pos confirmed");
  private static final Set<String> NO = ColumnName.keys("false f no n negative neg");

  private Cells() {}

  /**
   * Padding: also no-break spaces, NULs, DOS's end mark and the byte-order marks of joined files.
   */
  static boolean isSpace(char c) {
    if (c <= ' ') {
      return Character.isWhitespace(c) || c == 0 || c == 0x1A;
    }
    return c >= 0xA0 && (Character.isSpaceChar(c) || c == '\uFEFF');
  }

  public static String trim(String text) {
    return trim(text, 0, text.length());
  }

  static String trim(String text, int from, int to) {
    int first = from;
    int last = to;
    while (first < last && isSpace(text.charAt(first))) {
      first++;
    }
    while (last > first && isSpace(text.charAt(last - 1))) {
      last--;
    }
    return text.substring(first, last);
  }

  /** Whether the cell is one of the ways in which programs write "no value". */
  public static boolean isMissing(String cell) {
    return MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether an id is more likely a gap in the data than a name. This runs on every id. */
  public static boolean isPlaceholder(String id) {
    return switch (id.length() > 7 ? "" : id) {
      case "NULL", "null", "NA", "N/A", "n/a", "NaN", "nan", "None", "\\N" -> true;
      case "#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!" -> true;
      default -> false;
    };
  }

  public static boolean isNumber(String cell) {
    return !Double.isNaN(number(cell));
  }

  /** Whether the cell has a digit or an at sign, as no word has. */
  public static boolean isCode(String cell) {
    return cell.chars().anyMatch(c -> (c >= '0' && c <= '9') || c == '@');
  }

  /** A number with a decimal point or a decimal comma, or else NaN. */
  public static double number(String cell) {
    boolean digits = false;
    for (int at = 0; at < cell.length(); at++) {
      char c = cell.charAt(at);
      if (c >= '0' && c <= '9') {
        digits = true;
      } else if ("+-.,eE\u2212".indexOf(c) < 0) {
        return Double.NaN;
      }
    }
    try {
      return digits
          ? Double.parseDouble(cell.replace(',', '.').replace('\u2212', '-'))
          : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** A number, or a verdict on the pair as 1 or 0, or else NaN. */
  static double score(String cell) {
    double number = number(cell);
    if (!Double.isNaN(number)) {
      return number;
    }
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "+" -> 1;
      case "false", "no", "-" -> 0;
      case "inf", "infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> Double.NaN;
    };
  }

  /** As {@link #score}, and also the forms that count only in a column known to be the score. */
  static double chosenScore(String cell) {
    double score = score(cell);
    if (!Double.isNaN(score)) {
      return score;
    }
    if (cell.endsWith("%")) {
      // Dividing by 100 could round to just under the same share in --min-score.
      return number(trim(cell, 0, cell.length() - 1) + "e-2");
    }
    return verdict(cell);
  }

  /** 1 for a way to say that a pair matches, 0 for a way to say that it does not, or else NaN. */
  public static double verdict(String cell) {
    double score = score(cell);
    if (!Double.isNaN(score)) {
      return score == 1 ? 1 : score == 0 || score == -1 ? 0 : Double.NaN;
    }
    String key = words(cell);
    if (YES.contains(key) || MATCH.contains(key)) {
      return 1;
    }
    return NO.contains(key) || NO_MATCH.contains(key) ? 0 : Double.NaN;
  }

  public static boolean isVerdict(String cell) {
    return !Double.isNaN(verdict(cell));
  }

  /**
   * Whether the cell is a verdict whatever its column is called, as "no match" is and "no" is not.
   */
  public static boolean speaksOfMatching(String cell) {
    String key = words(cell);
    return MATCH.contains(key) || NO_MATCH.contains(key);
  }

  /** In lower case, without what stands between its words. */
  private static String words(String cell) {
    return cell.toLowerCase(Locale.ROOT).replace(" ", "").replace("_", "").replace("-", "");
  }

  /** The same for ids that are built alike: r1 and r23, or ann and bob. */
  static String shape(String cell) {
    StringBuilder shape = new StringBuilder();
    char last = ' ';
    for (int at = 0; at < cell.length(); at++) {
      char c = cell.charAt(at);
      char kind = Character.isDigit(c) ? '0' : Character.isLetter(c) ? 'a' : c;
      if (at == 0 || kind != last) {
        shape.append(kind);
      }
      last = kind;
    }
    return shape.toString();
  }

  /** A count or a vertex number: up to 18 digits and nothing else. Otherwise -1. */
  public static long natural(String cell) {
    long value = cell.isEmpty() || cell.length() > 18 ? -1 : 0;
    for (int at = 0; at < cell.length() && value >= 0; at++) {
      char c = cell.charAt(at);
      value = c >= '0' && c <= '9' ? value * 10 + (c - '0') : -1;
    }
    return value;
  }

  public static boolean isSign(String cell) {
    return cell.equals("+") || cell.equals("-");
  }

  public static boolean isOperation(String cell) {
    return isAdd(cell) || isRemove(cell);
  }

  public static boolean isAdd(String cell) {
    return cell.equals("+") || cell.equalsIgnoreCase("add");
  }

  public static boolean isRemove(String cell) {
    return cell.equals("-") || cell.equalsIgnoreCase("remove");
  }
}

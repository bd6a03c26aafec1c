package io.pivotstream.files.table;

import java.util.Locale;
import java.util.Set;

/** What the text of one cell means. */
public final class Cells {
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", "\\n", "?");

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
  static boolean isMissing(String cell) {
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

  /** A number with a decimal point or a decimal comma, or else NaN. */
  static double number(String cell) {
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
  public static double chosenScore(String cell) {
    double score = score(cell);
    if (!Double.isNaN(score)) {
      return score;
    }
    if (cell.endsWith("%")) {
      // Dividing by 100 could round to just under the same share in --min-score.
      return number(trim(cell, 0, cell.length() - 1) + "e-2");
    }
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "match" -> 1;
      case "no match", "no_match", "non-match", "nonmatch" -> 0;
      default -> Double.NaN;
    };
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

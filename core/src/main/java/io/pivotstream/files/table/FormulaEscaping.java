package io.pivotstream.files.table;

import java.util.regex.Pattern;

/**
 * Keeps a spreadsheet from running a CSV cell, by putting an apostrophe before it. A cell that
 * would look guarded already gets one too, so that taking it off again is exact.
 */
public final class FormulaEscaping {
  /** The last four are the full-width signs, which East Asian locales also run. */
  private static final Pattern FORMULA = Pattern.compile("'*+[\t\r\n]|['\\s]*+[-=+@＝＋－＠]");

  private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-[0-9]+(\\.[0-9]+)?");

  private FormulaEscaping() {}

  public static String add(String text) {
    return needed(text) ? "'" + text : text;
  }

  public static String remove(String cell) {
    return cell.startsWith("'") && needed(cell.substring(1)) ? cell.substring(1) : cell;
  }

  private static boolean needed(String text) {
    return !text.isEmpty()
        && !Character.isLetterOrDigit(text.charAt(0))
        && FORMULA.matcher(text).lookingAt()
        && !NEGATIVE_NUMBER.matcher(text).matches();
  }
}

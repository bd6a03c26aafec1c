package io.pivotstream.files.table;

import io.pivotstream.files.text.Line;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What a database's client draws around a table that it prints, as psql, mysql, sqlcmd and Spark's
 * {@code show} do, and Markdown too.
 *
 * <pre>
 * +-----+-----+    a rule
 * | id1 | id2 |    the header, in a frame
 * +-----+-----+
 * | ann | bob |
 * +-----+-----+
 * 1 row in set     a footer
 * </pre>
 *
 * @param headerLine the line that a rule marks as the header, or 0
 * @param ruled whether the table has rules
 * @param barred whether its columns are between bars, where quotes mean nothing
 */
record PrintedTable(long headerLine, boolean ruled, boolean barred) {
  private static final Pattern RULE = Pattern.compile("[+|:\\s]*+--[-+|:,;\\s]*+");
  private static final Pattern FOOTER =
      Pattern.compile(
          "\\(\\d+ \\p{L}+( affected)?\\)|\\d+ rows? in set\\b.*|Time: [\\d.,]+ ms.*|only showing top \\d+ rows?");

  static PrintedTable of(List<Line> sample) {
    List<Line> top = sample.subList(0, Math.min(sample.size(), TableHeading.MAX_ROWS_ABOVE));
    for (int i = 0; i < top.size(); i++) {
      String text = Cells.trim(top.get(i).text());
      if (RULE.matcher(text).matches() && text.matches(".*[-:][+|,;\\s]+[-:].*")) {
        boolean barred = text.contains("+") || text.contains("|");
        if (!barred && i != 1 && (i < 2 || !top.get(i - 2).text().isBlank())) {
          continue; // Dashes further down stand for missing values.
        }
        // A frame opens with a rule, and has a header if another follows the first row.
        int header = text.startsWith("+") ? i + 1 : i - 1;
        boolean headed =
            header < i
                ? header >= 0
                : i + 3 < sample.size()
                    && isRule(sample.get(i + 2))
                    && !isFooter(sample.get(i + 3));
        return new PrintedTable(headed ? sample.get(header).number() : 0, true, barred);
      }
    }
    return new PrintedTable(0, false, false);
  }

  /** Whether the line is a rule or a footer. This runs on every line. */
  boolean isDecoration(Line line) {
    return ruled ? isRule(line) || isFooter(line) : line.text().startsWith("(") && isFooter(line);
  }

  /** Whether the line says that rows were left out. */
  boolean isCutShort(Line line) {
    return line.text().startsWith("only showing");
  }

  /** The line without the bars at its edges. */
  Line unframe(Line line) {
    String text = barred ? Cells.trim(line.text()) : "";
    boolean framed = text.length() > 1 && text.startsWith("|") && text.endsWith("|");
    return framed ? line.withText(text.substring(1, text.length() - 1)) : line;
  }

  private static boolean isRule(Line line) {
    return RULE.matcher(line.text()).matches();
  }

  private static boolean isFooter(Line line) {
    return FOOTER.matcher(line.text().strip()).matches();
  }
}

package io.pivotstream.files.table;

import io.pivotstream.files.text.Line;
import io.pivotstream.files.text.LineReader;
import java.util.Map;
import java.util.regex.Pattern;

/** Recognises the text formats that are not read, so that none is taken for a table. */
public final class UnsupportedFormats {
  private static final String EXPORT = ", which is not read. Export an edge list, such as CSV.";

  /** How the formats start that would otherwise pass for a table of nonsense. */
  private static final Map<Pattern, String> FOREIGN =
      Map.of(
          start("\\[\\s*([\\[{\"].*|\\d+\\s*,.*]|]|)"),
          "a JSON array. Put one object on each line, as jq -c '.[]' does.",
          start("<(\\?xml|!doctype|html|graphml|gexf)\\b.*"),
          "XML or HTML" + EXPORT,
          start("\\*(vertices|network)\\b.*"),
          "a Pajek file" + EXPORT,
          start("(strict\\s+)?(di)?graph\\b[^,;]*\\{.*"),
          "a Graphviz file" + EXPORT,
          start("graph\\s*\\[.*|creator \".*"),
          "a GML file" + EXPORT,
          start("-\\[ record \\d+ \\].*|\\*+ \\d+\\. row \\*+"),
          "a table with a line for each field. Print it with a line for each row.",
          start("\u250c\u2500.*"),
          "a drawn table, which may leave out rows. Export it as CSV or Parquet.",
          start("version https://git-lfs.*"),
          "a Git LFS pointer. Fetch its content with git lfs pull.");

  private UnsupportedFormats() {}

  public static void refuse(LineReader lines) {
    for (Line line : lines.sample()) {
      String text = Cells.trim(line.text());
      if (!text.isEmpty() && !RowReader.isComment(text)) {
        FOREIGN.forEach(
            (start, problem) -> {
              if (start.matcher(text).matches()) {
                throw lines.error(line.number(), "this looks like " + problem);
              }
            });
        if (text.indexOf('\0') >= 0) {
          throw lines.error(line.number(), "this is not text. If it is, name its --encoding.");
        }
        return;
      }
    }
  }

  private static Pattern start(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
  }
}

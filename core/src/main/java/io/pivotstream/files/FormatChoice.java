package io.pivotstream.files;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells a graph file's format from its first lines. */
final class FormatChoice {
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
          start("version https://git-lfs.*"),
          "a Git LFS pointer. Fetch its content with git lfs pull.");

  private FormatChoice() {}

  /** The format, or {@link FileFormat#AUTO} for a table whose separator is yet to be found. */
  static FileFormat of(Lines lines) {
    if (!CoordinateReader.banner(lines).isEmpty()) {
      return FileFormat.MTX;
    }
    if (JsonLines.fits(lines)) {
      return FileFormat.JSONL;
    }
    refuseForeign(lines);
    if (!lines.sample().isEmpty() && lines.sample().get(0).text().startsWith("% bip ")) {
      throw lines.error(
          1,
          "a bipartite KONECT file numbers each side from 1. Give the sides distinct ids, and read it with --format text.");
    }
    boolean problemLine =
        lines.sample().stream()
            .map(CoordinateReader::words)
            .filter(row -> !CoordinateReader.isComment(row))
            .limit(1)
            .anyMatch(CoordinateReader::isProblemLine);
    if (problemLine) {
      return FileFormat.PACE;
    }
    String name = lines.file().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    if (name.endsWith(".mtx")) {
      return FileFormat.MTX;
    }
    boolean named = name.endsWith(".graph") || name.endsWith(".metis");
    return MetisReader.fits(lines, named) ? FileFormat.METIS : FileFormat.AUTO;
  }

  static void refuseForeign(Lines lines) {
    for (Line line : lines.sample()) {
      String text = Cells.trim(line.text());
      if (!text.isEmpty() && !Rows.isComment(text)) {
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

package io.pivotstream.files.formats;

import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.files.edges.EdgeCollector;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnNames;
import io.pivotstream.files.table.ColumnNames.Pair;
import io.pivotstream.files.table.JsonLinesReader;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads JSON Lines. They are a change file if any line has an {@code op}, else an edge list. */
final class JsonEdgeReader {
  private static final int OPERATION = 2;
  private static final int SCORE = 3;

  private JsonEdgeReader() {}

  /** Reads the file into the collector, and returns how it did so. */
  static String read(LineReader lines, ReadOptions options, EdgeCollector edges) {
    JsonLinesReader json = new JsonLinesReader(lines);
    List<String> found = json.paths();
    List<String> paths =
        options.columns().isEmpty() ? guess(lines, found) : given(lines, found, options.columns());
    int operation = new ColumnNames(found).indexOf("op");
    paths.add(OPERATION, operation < 0 ? "op" : found.get(operation));
    boolean named = paths.size() > SCORE;
    if (!named && options.scoreUse() == ScoreUse.WEIGH && !options.ignoresScores()) {
      paths.add("score"); // As with "op", the first lines may leave it out.
    }
    boolean scored = paths.size() > SCORE;
    edges.expect(operation >= 0, scored);
    for (List<@Nullable String> row = json.next(paths); row != null; row = json.next(paths)) {
      String u = json.id(row, paths, 0);
      String v = json.id(row, paths, 1);
      String op = row.get(OPERATION);
      String cell = scored ? row.get(SCORE) : null;
      String score = cell == null || cell.equals("null") ? "" : cell;
      if (op == null) {
        edges.edge(json.line(), u, v, score);
      } else if (Cells.isOperation(op.strip())) {
        edges.change(json.line(), Cells.isRemove(op.strip()), u, v, score);
      } else {
        throw lines.error(
            json.line(), "\"op\" must be \"add\" or \"remove\", not " + Excerpt.quote(op) + ".");
      }
    }
    return "JSON Lines, ids in "
        + Excerpt.quote(paths.get(0))
        + " and "
        + Excerpt.quote(paths.get(1))
        + (named && edges.usesScores() ? ", score in " + Excerpt.quote(paths.get(SCORE)) : "");
  }

  private static List<String> guess(LineReader lines, List<String> found) {
    ColumnNames whole = new ColumnNames(found);
    ColumnNames last = new ColumnNames(JsonLinesReader.lastNames(found));
    Pair ends = whole.usualEnds();
    ends = ends == null ? last.usualEnds() : ends;
    ends = ends == null ? whole.ends() : ends;
    if (ends == null) {
      throw lines.error(
          "cannot tell the two ends of an edge, such as \"u\" and \"v\", among the fields "
              + ColumnNames.list(found)
              + ". Name them with --columns.");
    }
    List<String> paths =
        new ArrayList<>(List.of(found.get(ends.first()), found.get(ends.second())));
    int score = whole.score() >= 0 ? whole.score() : last.score();
    if (score >= 0 && !ends.has(score)) {
      paths.add(found.get(score));
    }
    return paths;
  }

  private static List<String> given(LineReader lines, List<String> found, List<String> columns) {
    List<String> paths = new ArrayList<>();
    for (String column : columns) {
      int index = new ColumnNames(found).indexOf(column);
      if (index < 0) {
        throw lines.error(
            "no field is named "
                + Excerpt.quote(column)
                + ". Give --columns names out of "
                + ColumnNames.list(found)
                + ".");
      }
      paths.add(found.get(index));
    }
    return paths;
  }
}

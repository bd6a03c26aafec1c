package io.pivotstream.files.formats;

import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.edges.EdgeCollector;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.RowReader;
import io.pivotstream.files.table.RowSample;
import io.pivotstream.files.table.ScoreCell;
import io.pivotstream.files.text.Line;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.LineReader;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Reads METIS: {@code vertices edges [format [weights]]}, then a line for each vertex, empty if it
 * has no neighbours. The format's three digits say whether a line starts with the vertex's size,
 * whether its weights follow, and whether each neighbour is followed by the edge's weight.
 */
final class MetisReader {
  private static final long LINE_LIMIT = 256L << 20;

  private final LineReader lines;
  private final EdgeCollector edges;
  private final Layout layout;
  private long halfEdges;

  /** What the first line says. */
  private record Layout(long vertices, long edges, long leadingNumbers, boolean weighted) {
    static Layout of(Row counts) {
      long format = Math.max(0, Cells.natural(counts.cell(2)));
      long vertexWeights = format / 10 % 10 * Math.max(1, Cells.natural(counts.cell(3)));
      return new Layout(
          Cells.natural(counts.cell(0)),
          Cells.natural(counts.cell(1)),
          format / 100 + vertexWeights,
          format % 10 == 1);
    }
  }

  private MetisReader(LineReader lines, EdgeCollector edges, Layout layout) {
    this.lines = lines;
    this.edges = edges;
    this.layout = layout;
  }

  /**
   * Whether the first lines are METIS. An edge list can start the same way, so unless the file's
   * name says so, some line must also be no pair, and the lines must list each other.
   */
  static boolean fits(LineReader lines, boolean named) {
    List<Row> rows =
        lines.sample().stream()
            .filter(line -> !RowReader.isComment(line.text()))
            .map(PaceAndMtxReader::words)
            .dropWhile(row -> row.width() == 0)
            .toList();
    if (rows.isEmpty() || !isCounts(rows.get(0))) {
      return false;
    }
    long vertices = Cells.natural(rows.get(0).cell(0));
    RowSample lists = new RowSample(rows).from(1);
    if (lists.rows().stream().skip(vertices).anyMatch(row -> row.width() > 0)) {
      return false;
    }
    if (named) {
      return true;
    }
    boolean ragged = lists.rows().stream().anyMatch(row -> row.width() == 1 || row.width() > 3);
    return ragged && listEachOther(rows.get(0), lists.rows());
  }

  /** Whether each neighbour is in range and, if its own line is among these, returns the edge. */
  private static boolean listEachOther(Row counts, List<Row> lists) {
    Layout layout = Layout.of(counts);
    Set<List<Long>> halfEdges = new HashSet<>();
    for (int i = 0; i < lists.size(); i++) {
      Row list = lists.get(i);
      for (long at = layout.leadingNumbers(); at < list.width(); at += layout.weighted() ? 2 : 1) {
        long neighbour = Cells.natural(list.cell((int) at));
        if (neighbour < 1 || neighbour > layout.vertices()) {
          return false;
        }
        if (neighbour <= lists.size()) {
          halfEdges.add(List.of(i + 1L, neighbour));
        }
      }
    }
    // The last line may be only a piece of itself.
    return halfEdges.stream()
        .allMatch(
            half ->
                half.get(1) == lists.size()
                    || halfEdges.contains(List.of(half.get(1), half.get(0))));
  }

  private static boolean isCounts(Row row) {
    return row.width() >= 2
        && row.width() <= 4
        && row.cells().stream().allMatch(cell -> Cells.natural(cell) >= 0)
        && row.cell(2).matches("[01]{0,3}");
  }

  /** Reads the file into the collector, and returns how it did so. */
  static String read(LineReader lines, ReadOptions options, EdgeCollector edges) {
    Line first = lines.next();
    while (first != null && (RowReader.isComment(first.text()) || first.text().isBlank())) {
      first = lines.next();
    }
    Row counts = first == null ? new Row(1, List.of()) : PaceAndMtxReader.words(first);
    if (!isCounts(counts)) {
      throw lines.error(
          counts.line(),
          "expected \"VERTICES EDGES [FORMAT]\". If this is no METIS file, use another --format.");
    }
    Layout layout = Layout.of(counts);
    MetisReader reader = new MetisReader(lines, edges, layout);
    boolean scored = layout.weighted() && !options.ignoresScores();
    edges.begin(false, scored);
    edges.numberVertices(counts.line(), layout.vertices());
    reader.readLists();
    long promised = layout.edges();
    if (reader.halfEdges != 2 * promised) {
      String neighbours = LineCount.count(2 * promised, "neighbour") + " (two for each edge)";
      throw PaceAndMtxReader.miscounted(lines, counts.line(), neighbours, reader.halfEdges);
    }
    if (layout.leadingNumbers() > 0) {
      edges.notices().add("Ignored the sizes and weights of the vertices.");
    }
    return scored ? "METIS, edge weights as scores" : "METIS";
  }

  private void readLists() {
    long vertex = 0;
    for (Line line = lines.nextPiece(); line != null; line = lines.nextPiece()) {
      if (RowReader.isComment(line.text())) {
        if (line.partial()) {
          throw lines.tooLong(line);
        }
      } else if (vertex < layout.vertices()) {
        readList((int) vertex++, line);
      } else if (line.partial() || !Cells.trim(line.text()).isEmpty()) {
        throw lines.error(
            line.number(),
            "more lines than the "
                + LineCount.count(layout.vertices(), "vertex")
                + " promised. In METIS an empty line is a vertex too. For an edge list, use"
                + " --format text.");
      }
    }
  }

  private void readList(int vertex, Line first) {
    boolean weighted = layout.weighted();
    long position = -layout.leadingNumbers();
    long length = 0;
    int neighbour = 0;
    for (Line piece = first; piece != null; piece = piece.partial() ? lines.nextPiece() : null) {
      length += piece.text().length();
      if (length > LINE_LIMIT) {
        throw lines.error(first.number(), "the line is over the limit of 256 MiB.");
      }
      for (String cell : PaceAndMtxReader.words(piece).cells()) {
        boolean isWeight = weighted && position % 2 == 1;
        if (position >= 0 && !isWeight) {
          neighbour = PaceAndMtxReader.vertex(lines, first.number(), cell, layout.vertices());
        }
        if (position >= 0 && isWeight == weighted) {
          edges.edge(
              first.number(), vertex, neighbour, weighted ? ScoreCell.of(cell) : ScoreCell.MISSING);
          halfEdges++;
        }
        position++;
      }
      if (halfEdges > 2 * layout.edges()) {
        throw lines.error(
            first.number(),
            "more neighbours than "
                + LineCount.count(layout.edges(), "edge")
                + " have. Mend the count or, for an edge list, use --format text.");
      }
    }
    if (weighted && position % 2 == 1) {
      throw lines.error(first.number(), "the last neighbour has no weight. Mend the line.");
    }
  }
}

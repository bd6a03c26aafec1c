package io.pivotstream.files;

import java.util.List;

/**
 * Reads METIS: {@code vertices edges [format [weights]]}, then a line for each vertex, empty if it
 * has no neighbours. The format's three digits say whether a line starts with the vertex's size,
 * whether its weights follow, and whether each neighbour is followed by the edge's weight.
 */
final class MetisReader {
  private static final long LINE_LIMIT = 256L << 20;

  private final Lines lines;
  private final EdgeCollector edges;
  private final long vertices;
  private final long leadingNumbers;
  private final boolean weighted;
  private long halfEdges;

  private MetisReader(Lines lines, EdgeCollector edges, Row counts) {
    this.lines = lines;
    this.edges = edges;
    vertices = Cells.natural(counts.cell(0));
    long format = Math.max(0, Cells.natural(counts.cell(2)));
    long vertexWeights = format / 10 % 10 * Math.max(1, Cells.natural(counts.cell(3)));
    leadingNumbers = format / 100 + vertexWeights;
    weighted = format % 10 == 1;
  }

  /**
   * Whether the first lines are METIS. An edge list can start the same way, so unless the file's
   * name says so, the lines must also differ in length and list each other.
   */
  static boolean fits(Lines lines, boolean named) {
    List<Row> rows =
        lines.sample().stream()
            .filter(line -> !Rows.isComment(line.text()))
            .map(CoordinateReader::words)
            .dropWhile(row -> row.width() == 0)
            .toList();
    if (rows.isEmpty() || !isCounts(rows.get(0))) {
      return false;
    }
    long vertices = Cells.natural(rows.get(0).cell(0));
    Sample lists = new Sample(rows).from(1);
    if (lists.rows().stream().skip(vertices).anyMatch(row -> row.width() > 0)) {
      return false;
    }
    if (named) {
      return true;
    }
    boolean plain = Cells.natural(rows.get(0).cell(2)) <= 0;
    boolean ragged = lists.rows().stream().anyMatch(row -> row.width() == 1 || row.width() > 3);
    return ragged
        && lists.rows().stream().map(Row::width).distinct().count() > 1
        && lists.rows().stream()
            .flatMap(row -> row.cells().stream())
            .mapToLong(Cells::natural)
            .allMatch(number -> plain ? number >= 1 && number <= vertices : number >= 0);
  }

  private static boolean isCounts(Row row) {
    return row.width() >= 2
        && row.width() <= 4
        && row.cells().stream().allMatch(cell -> Cells.natural(cell) >= 0)
        && row.cell(2).matches("[01]{0,3}");
  }

  /** Reads the file into the collector, and returns how it did so. */
  static String read(Lines lines, ReadOptions options, EdgeCollector edges) {
    Line first = lines.next();
    while (first != null && (Rows.isComment(first.text()) || first.text().isBlank())) {
      first = lines.next();
    }
    Row counts = first == null ? new Row(1, List.of()) : CoordinateReader.words(first);
    if (!isCounts(counts)) {
      throw lines.error(
          counts.line(),
          "expected \"VERTICES EDGES [FORMAT]\". If this is no METIS file, use another --format.");
    }
    MetisReader reader = new MetisReader(lines, edges, counts);
    boolean scored = reader.weighted && !options.ignoresScores();
    edges.begin(false, scored);
    edges.numberVertices(counts.line(), reader.vertices);
    reader.readLists();
    long promised = Cells.natural(counts.cell(1));
    if (reader.halfEdges != 2 * promised) {
      String neighbours = Tally.count(2 * promised, "neighbour") + " (two for each edge)";
      throw CoordinateReader.miscounted(lines, counts.line(), neighbours, reader.halfEdges);
    }
    return scored ? "METIS, edge weights as scores" : "METIS";
  }

  private void readLists() {
    long vertex = 0;
    for (Line line = lines.nextPiece(); line != null; line = lines.nextPiece()) {
      if (Rows.isComment(line.text())) {
        if (line.partial()) {
          throw lines.tooLong(line);
        }
      } else if (vertex < vertices) {
        readList((int) vertex++, line);
      } else if (line.partial() || !Cells.trim(line.text()).isEmpty()) {
        throw lines.error(
            line.number(),
            "more lines than the "
                + Tally.count(vertices, "vertex")
                + " promised. In METIS an empty line is a vertex too. For an edge list, use"
                + " --format text.");
      }
    }
  }

  private void readList(int vertex, Line first) {
    long position = -leadingNumbers;
    long length = 0;
    int neighbour = 0;
    for (Line piece = first; piece != null; piece = piece.partial() ? lines.nextPiece() : null) {
      length += piece.text().length();
      if (length > LINE_LIMIT) {
        throw lines.error(first.number(), "the line is over the limit of 256 MiB.");
      }
      for (String cell : CoordinateReader.words(piece).cells()) {
        boolean isWeight = weighted && position % 2 == 1;
        if (position >= 0 && !isWeight) {
          neighbour = CoordinateReader.vertex(lines, first.number(), cell, vertices);
        }
        if (position >= 0 && isWeight == weighted) {
          edges.edge(first.number(), vertex, neighbour, weighted ? cell : "");
          halfEdges++;
        }
        position++;
      }
    }
    if (weighted && position % 2 == 1) {
      throw lines.error(first.number(), "the last neighbour has no weight. Mend the line.");
    }
  }
}

package io.pivotstream.files.formats;

import io.pivotstream.files.FileFormat;
import io.pivotstream.files.IdScope;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.edges.CollectedEdges;
import io.pivotstream.files.edges.EdgeCollector;
import io.pivotstream.files.parquet.ParquetTable;
import io.pivotstream.files.table.JsonTable;
import io.pivotstream.files.table.Table;
import io.pivotstream.files.text.InputFiles;
import io.pivotstream.files.text.LineReader;

/** Hands a graph file to the reader for its format. */
public final class GraphReader {
  private GraphReader() {}

  public static CollectedEdges read(InputFiles files, ReadOptions options) {
    EdgeCollector edges = new EdgeCollector(files.source(), options);
    if (files.isParquet()) {
      return readTable(new ParquetTable(files), options, edges);
    }
    LineReader lines = TableOpener.lines(files, options);
    FileFormat format =
        options.format() == FileFormat.AUTO ? FormatDetector.of(lines, options) : options.format();
    return switch (format) {
      case AUTO, TEXT, CSV, SEMICOLON, TSV, PIPE ->
          readTable(TableOpener.edges(lines, options), options, edges);
      case JSONL -> readTable(new JsonTable(lines), options, edges);
      case PACE, MTX, METIS -> {
        if (options.idScope() != IdScope.AUTO || files.partCount() > 1) {
          throw lines.error(
              "this format numbers the vertices of one whole graph, so it has no parts, tables or data sets. Write one pair to a row.");
        }
        yield readNumbered(format, lines, options, edges);
      }
      case PARQUET ->
          throw lines.error("the file does not start as Parquet does. Leave out --format.");
    };
  }

  private static CollectedEdges readTable(Table table, ReadOptions options, EdgeCollector edges) {
    return edges.finish(TableEdgeReader.read(table, options, edges), false);
  }

  private static CollectedEdges readNumbered(
      FileFormat format, LineReader lines, ReadOptions options, EdgeCollector edges) {
    String form =
        switch (format) {
          case PACE -> PaceAndMtxReader.readPace(lines, options, edges);
          case MTX -> PaceAndMtxReader.readMatrixMarket(lines, options, edges);
          default -> MetisReader.read(lines, options, edges);
        };
    edges.notices().addAll(0, lines.notices());
    return edges.finish(lines.description() + ", " + form, format == FileFormat.METIS);
  }
}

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
import java.util.function.Supplier;

/** Hands a graph file to the reader for its format. */
public final class GraphReader {
  private GraphReader() {}

  public static CollectedEdges read(InputFiles files, ReadOptions options) {
    EdgeCollector edges = new EdgeCollector(files.source(), options);
    if (files.isParquet()) {
      return edges.finish(TableEdgeReader.read(new ParquetTable(files), options, edges), false);
    }
    LineReader lines = Tables.lines(files, options);
    FileFormat format =
        options.format() == FileFormat.AUTO ? FormatDetector.of(lines, options) : options.format();
    Supplier<String> counted =
        switch (format) {
          case PACE -> () -> PaceAndMtxReader.readPace(lines, options, edges);
          case MTX -> () -> PaceAndMtxReader.readMatrixMarket(lines, options, edges);
          case METIS -> () -> MetisReader.read(lines, options, edges);
          case AUTO, TEXT, CSV, SEMICOLON, TSV, PIPE, JSONL -> null;
          case PARQUET ->
              throw lines.error("the file does not start as Parquet does. Leave out --format.");
        };
    if (counted == null) {
      Table table =
          format == FileFormat.JSONL ? new JsonTable(lines) : TextChecks.open(lines, options);
      return edges.finish(TableEdgeReader.read(table, options, edges), false);
    }
    if (options.idScope() != IdScope.AUTO || files.partCount() > 1) {
      throw lines.error(
          "this format numbers the vertices of one whole graph, so it has no parts, tables or data sets. Write one pair to a row.");
    }
    String form = counted.get();
    edges.notices().addAll(0, lines.notices());
    return edges.finish(lines.description() + ", " + form, format == FileFormat.METIS);
  }
}

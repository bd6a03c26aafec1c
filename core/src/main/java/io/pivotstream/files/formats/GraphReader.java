package io.pivotstream.files.formats;

import io.pivotstream.files.FileFormat;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.edges.CollectedEdges;
import io.pivotstream.files.edges.EdgeCollector;
import io.pivotstream.files.text.LineReader;

/** Hands a graph file to the reader for its format. */
public final class GraphReader {
  private GraphReader() {}

  public static CollectedEdges read(LineReader lines, ReadOptions options) {
    FileFormat format =
        options.format() == FileFormat.AUTO ? FormatDetector.of(lines) : options.format();
    EdgeCollector edges = new EdgeCollector(lines, options);
    String form =
        switch (format) {
          case AUTO, TEXT, CSV, SEMICOLON, TSV, PIPE -> TableEdgeReader.read(lines, options, edges);
          case JSONL -> JsonEdgeReader.read(lines, options, edges);
          case PACE -> PaceAndMtxReader.readPace(lines, options, edges);
          case MTX -> PaceAndMtxReader.readMatrixMarket(lines, options, edges);
          case METIS -> MetisReader.read(lines, options, edges);
        };
    return edges.finish(form, format == FileFormat.METIS);
  }
}

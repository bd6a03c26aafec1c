package io.pivotstream.files.formats;

import io.pivotstream.files.FileFormat;
import io.pivotstream.files.IdScope;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.table.JsonTable;
import io.pivotstream.files.table.UnsupportedFormats;
import io.pivotstream.files.text.LineReader;
import java.util.Locale;

/** Tells a graph file's format from its first lines. */
final class FormatDetector {
  private FormatDetector() {}

  /** The format, or {@link FileFormat#AUTO} for a table whose separator is yet to be found. */
  static FileFormat of(LineReader lines, ReadOptions options) {
    if (!PaceAndMtxReader.banner(lines).isEmpty()) {
      return FileFormat.MTX;
    }
    if (JsonTable.fits(lines)) {
      return FileFormat.JSONL;
    }
    UnsupportedFormats.refuse(lines);
    if (options.idScope() != IdScope.TWO_TABLES
        && !lines.sample().isEmpty()
        && lines.sample().get(0).text().startsWith("% bip ")) {
      throw lines.error(1, "a bipartite KONECT file numbers each side from 1. Use --two-tables.");
    }
    boolean problemLine =
        lines.sample().stream()
            .map(PaceAndMtxReader::words)
            .filter(row -> !PaceAndMtxReader.isComment(row))
            .limit(1)
            .anyMatch(PaceAndMtxReader::isProblemLine);
    if (problemLine) {
      return FileFormat.PACE;
    }
    String name = lines.source().name().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    if (name.endsWith(".mtx")) {
      return FileFormat.MTX;
    }
    boolean named = name.endsWith(".graph") || name.endsWith(".metis");
    return MetisReader.fits(lines, named) ? FileFormat.METIS : FileFormat.AUTO;
  }
}

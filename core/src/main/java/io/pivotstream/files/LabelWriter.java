package io.pivotstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.pivotstream.files.parquet.ParquetWriter;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.FormulaEscaping;
import io.pivotstream.files.table.RowReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes labels as UTF-8, in a form that {@link LabelFile} reads back exactly. */
public final class LabelWriter {
  private static final List<Map.Entry<String, Class<?>>> COLUMNS =
      List.of(
          Map.entry("vertex", String.class),
          Map.entry("cluster", String.class),
          Map.entry("rank", Double.class),
          Map.entry("degree", Long.class),
          Map.entry("interesting", Boolean.class));

  private final Writer out;
  private final Format format;
  private final boolean details;
  private final @Nullable ParquetWriter parquet;

  /** The forms of a label file. */
  public enum Format {
    /** With an apostrophe before an id that a spreadsheet would run. */
    CSV,
    /** With every id exactly as it is. */
    JSONL,
    /** The same, with ids and clusters as text. */
    PARQUET;

    /** The format that a file's name asks for. Null stands for standard output. */
    public static Format of(@Nullable Path file) {
      String name = String.valueOf(file);
      if (name.matches("(?is).*\\.parquet(\\.gz)?")) {
        return PARQUET;
      }
      return name.matches("(?is).*\\.(jsonl|ndjson)(\\.gz)?") ? JSONL : CSV;
    }
  }

  /** Starts a file whose rows, with {@code details}, have rank, degree and interesting too. */
  public LabelWriter(OutputStream out, Format format, boolean details) throws IOException {
    this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 64 << 10);
    this.format = format;
    this.details = details;
    parquet =
        format == Format.PARQUET
            ? new ParquetWriter(out, COLUMNS.subList(0, details ? COLUMNS.size() : 2))
            : null;
    if (format == Format.CSV) {
      this.out.write(details ? "vertex,cluster,rank,degree,interesting\n" : "vertex,cluster\n");
    }
  }

  /** Writes a row of a file without details. */
  public void write(String vertex, String cluster) throws IOException {
    if (details) {
      throw new IllegalStateException("This file's rows need their details");
    }
    write(vertex, cluster, 0, 0, false);
  }

  /** Writes a row, with its details if the file has them. */
  public void write(String vertex, String cluster, double rank, long degree, boolean interesting)
      throws IOException {
    if (parquet != null) {
      parquet.write(List.of(vertex, cluster, rank, degree, interesting));
    } else if (!details) {
      writeRow(vertex, cluster, "");
    } else if (format == Format.CSV) {
      writeRow(vertex, cluster, "," + rank + "," + degree + "," + interesting);
    } else {
      String rest =
          ",\"rank\":" + rank + ",\"degree\":" + degree + ",\"interesting\":" + interesting;
      writeRow(vertex, cluster, rest);
    }
  }

  /** Ends the file, and leaves the stream open. */
  public void finish() throws IOException {
    if (parquet != null) {
      parquet.finish();
    }
    out.flush();
  }

  private void writeRow(String vertex, String cluster, String rest) throws IOException {
    out.write(
        format == Format.CSV
            ? cell(vertex) + "," + cell(cluster) + rest + "\n"
            : "{\"vertex\":" + string(vertex) + ",\"cluster\":" + string(cluster) + rest + "}\n");
  }

  private static String string(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  /** Also quotes what a lenient reader would trim, skip as a comment or split at. */
  private static String cell(String id) {
    String text = FormulaEscaping.add(id);
    boolean plain = Cells.trim(text).length() == text.length() && !RowReader.isComment(text);
    for (int at = 0; plain && at < text.length(); at++) {
      char c = text.charAt(at);
      plain = c >= ' ' && c != '"' && c != ',' && c != ';';
    }
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}

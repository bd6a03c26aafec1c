package io.pivotstream.files;

import java.util.Locale;

/** The forms of a graph file. Each but the last three is a table, of edges or of changes. */
public enum FileFormat {
  /** Whichever the file's content shows. */
  AUTO,
  /** Columns separated by any run of spaces and tabs. */
  TEXT,
  /** Columns separated by commas. */
  CSV,
  /** Columns separated by semicolons. */
  SEMICOLON,
  /** Columns separated by tabs. */
  TSV,
  /** Columns separated by vertical bars. */
  PIPE,
  /** A JSON object on each line. */
  JSONL,
  /** Apache Parquet. */
  PARQUET,
  /** The PACE challenge's {@code .gr}, and the DIMACS form that it comes from. */
  PACE,
  /** METIS adjacency lists. */
  METIS,
  /** A MatrixMarket coordinate matrix. */
  MTX;

  /** As {@code --format} takes it. */
  public String option() {
    return name().toLowerCase(Locale.ROOT);
  }
}

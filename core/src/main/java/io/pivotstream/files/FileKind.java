package io.pivotstream.files;

/** What a file is to a command, which decides the options that a message may suggest. */
public enum FileKind {
  GRAPH("--columns"),
  LABELS("--label-columns"),
  TRUTH("--truth-columns"),
  RULES("");

  /** The option that picks the file's columns, if it has one. */
  public final String columnsOption;

  FileKind(String columnsOption) {
    this.columnsOption = columnsOption;
  }
}

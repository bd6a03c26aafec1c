package io.pivotstream.files;

/** Within what an id of a file names one record. */
public enum IdScope {
  /** The file, unless rows name their data sets and one id turns out to be in two of them. */
  AUTO,
  /** Its data set, which each row names. Vertices are {@code DATASET:ID}. */
  DATA_SET,
  /** Its column. Vertices are {@code left:ID} and {@code right:ID}. */
  TWO_TABLES
}

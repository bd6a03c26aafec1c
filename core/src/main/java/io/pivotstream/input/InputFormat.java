package io.pivotstream.input;

/** What the edges topic carries. */
public enum InputFormat {
  /** Edge messages. */
  JSON,
  /** Debezium's change events, whole or flattened, for a table that has a row for each edge. */
  DEBEZIUM
}

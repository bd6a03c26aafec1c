package io.pivotstream.input;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Turns a record of the edges topic into edge changes. A parser serves one thread. */
public sealed interface EdgeParser permits MessageParser, DebeziumParser {
  /** Reads edge messages, such as {@code {"op":"add","u":"ann","v":"anne"}}. */
  static EdgeParser json() {
    return new MessageParser();
  }

  /** Reads Debezium's change events for a table with the two ends of an edge in these columns. */
  static EdgeParser debezium(String uField, String vField) {
    return new DebeziumParser(uField, vField, LoggerFactory.getLogger(DebeziumParser.class)::warn);
  }

  /** The parser for a graph's edges topic. Only Debezium's events need {@code columns}. */
  static EdgeParser of(InputFormat input, List<String> columns) {
    return input == InputFormat.DEBEZIUM ? debezium(columns.get(0), columns.get(1)) : json();
  }

  /**
   * Hands the record's changes, of which there are up to two, to the sink.
   *
   * @throws MalformedException if the record cannot be used; the sink has then had none of it
   */
  void parse(byte @Nullable [] value, ChangeSink sink) throws MalformedException;
}

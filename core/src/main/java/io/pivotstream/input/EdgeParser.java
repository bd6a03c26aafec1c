package io.pivotstream.input;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Turns a record of the edges topic into edge changes. A parser serves one thread. */
public sealed interface EdgeParser permits MessageParser, DebeziumParser {
  /**
   * Reads edge messages, such as {@code {"op":"add","u":"ann","v":"anne"}}, and not their scores.
   */
  static EdgeParser json() {
    return json(ScorePolicy.IGNORE);
  }

  static EdgeParser json(ScorePolicy scores) {
    return new MessageParser(scores, scores.readsScores());
  }

  /** Also hands on the scores that this graph ignores, since another may read the same topic. */
  static EdgeParser jsonForForwarding(ScorePolicy scores) {
    return new MessageParser(scores, true);
  }

  /**
   * The parser for a graph's edges topic.
   *
   * @param columns for Debezium, those that hold an edge's two ends, and then perhaps its score
   */
  static EdgeParser of(InputFormat input, List<String> columns, ScorePolicy scores) {
    return switch (input) {
      case JSON -> json(scores);
      case DEBEZIUM ->
          new DebeziumParser(columns, scores, LoggerFactory.getLogger(DebeziumParser.class)::warn);
    };
  }

  /**
   * Hands the record's changes, of which there are up to two, to the sink.
   *
   * @throws MalformedException if the record cannot be used; the sink has then had none of it
   */
  void parse(byte @Nullable [] value, ChangeSink sink) throws MalformedException;
}

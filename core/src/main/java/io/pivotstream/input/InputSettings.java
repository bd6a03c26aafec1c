package io.pivotstream.input;

import java.util.List;

/**
 * How a graph reads the records of its edges topic.
 *
 * @param columns the fields that hold an edge's two ends, and then perhaps its score
 * @param keepsBase64 whether an id that Connect's schema calls a decimal or bytes stays the Base64
 *     text that it came as. A graph that already holds such vertices must go on naming them so.
 */
public record InputSettings(InputFormat format, List<String> columns, boolean keepsBase64) {
  public static final List<String> USUAL_COLUMNS = List.of("u", "v");

  /** Edge messages, as their JSON Schema has them. */
  public static final InputSettings PLAIN = new InputSettings(InputFormat.JSON, USUAL_COLUMNS);

  public InputSettings(InputFormat format, List<String> columns) {
    this(format, columns, false);
  }

  public String u() {
    return columns.get(0);
  }

  public String v() {
    return columns.get(1);
  }

  public String score() {
    return columns.size() > 2 ? columns.get(2) : besideU("score");
  }

  public String op() {
    return besideU("op");
  }

  /** Debezium marks a flattened delete with this. */
  public String deleted() {
    return besideU("__deleted");
  }

  private String besideU(String name) {
    return u().substring(0, u().lastIndexOf('.') + 1) + name;
  }
}

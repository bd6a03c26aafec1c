package io.pivotstream.schemas;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * Says that {@code u} and {@code v} are alike, or takes that back. Edges are undirected.
 *
 * @param score how alike, from 0 to 1 unless the graph has another range; absent for the top of it.
 *     A graph ignores it unless it is weighted or has a minimum score.
 */
public record EdgeChange(Operation op, String u, String v, @Nullable Double score) {
  public EdgeChange {
    Limits.checkId("u", u);
    Limits.checkId("v", v);
    if (score != null && !Double.isFinite(score)) {
      throw new IllegalArgumentException("\"score\" must be a number, not " + score);
    }
  }

  /** With no score. */
  public EdgeChange(Operation op, String u, String v) {
    this(op, u, v, null);
  }

  public static EdgeChange add(String u, String v, double score) {
    return new EdgeChange(Operation.ADD, u, v, score);
  }

  /** For a counted graph, where a removal repeats the score of its add. */
  public static EdgeChange remove(String u, String v, double score) {
    return new EdgeChange(Operation.REMOVE, u, v, score);
  }

  public static EdgeChange add(String u, String v) {
    return new EdgeChange(Operation.ADD, u, v);
  }

  public static EdgeChange remove(String u, String v) {
    return new EdgeChange(Operation.REMOVE, u, v);
  }

  @JsonCreator
  static EdgeChange fromJson(
      @JsonProperty("op") @Nullable Operation op,
      @JsonProperty(value = "u", required = true) String u,
      @JsonProperty(value = "v", required = true) String v,
      @JsonProperty("score") @Nullable Object score,
      @JsonProperty("__deleted") @Nullable Object deleted) {
    // Only a graph that reads scores can say that one is wrong.
    Double number =
        score instanceof Number given && Double.isFinite(given.doubleValue())
            ? given.doubleValue()
            : null;
    boolean remove = op == Operation.REMOVE || "true".equals(String.valueOf(deleted));
    return new EdgeChange(remove ? Operation.REMOVE : Operation.ADD, u, v, number);
  }
}

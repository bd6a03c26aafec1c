package io.pivotstream.schemas;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** Says that {@code u} and {@code v} are alike, or takes that back. Edges are undirected. */
public record EdgeChange(Operation op, String u, String v) {
  public EdgeChange {
    Limits.checkId("u", u);
    Limits.checkId("v", v);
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
      @JsonProperty(value = "v", required = true) String v) {
    return new EdgeChange(op == null ? Operation.ADD : op, u, v);
  }
}

package io.pivotstream.schemas;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Asks for a run.
 *
 * @param id names the run; an id that already has a summary does not run again. The service makes
 *     one up if it is absent.
 * @param method absent for the service's default
 * @param effort absent for the service's default
 * @param fresh whether to solve from nothing instead of from the published labels
 * @param threshold the score at which a pair is neutral; absent for the service's default
 * @param missing the price of a pair with no edge inside a cluster; absent for the service's
 *     default
 * @param distinctSources the sources of which no cluster holds two vertices: {@code all}, names
 *     with commas between, or empty for none; absent for the service's default
 */
@JsonPropertyOrder("command")
public record Command(
    @Nullable String id,
    @Nullable Method method,
    @Nullable Effort effort,
    boolean fresh,
    @Nullable Double threshold,
    @Nullable Double missing,
    @Nullable String distinctSources) {
  public Command {
    if (id != null) {
      Limits.checkId("id", id);
    }
  }

  /** With the service's default sources. */
  public Command(
      @Nullable String id,
      @Nullable Method method,
      @Nullable Effort effort,
      boolean fresh,
      @Nullable Double threshold,
      @Nullable Double missing) {
    this(id, method, effort, fresh, threshold, missing, null);
  }

  /** With the service's default prices and sources. */
  public Command(
      @Nullable String id, @Nullable Method method, @Nullable Effort effort, boolean fresh) {
    this(id, method, effort, fresh, null, null, null);
  }

  /** A run with the service's default options. */
  public static Command cluster(String id) {
    return new Command(id, null, null, false);
  }

  /** The same options under another id. */
  public Command withId(String id) {
    return new Command(id, method, effort, fresh, threshold, missing, distinctSources);
  }

  /** The message's {@code command} field. */
  @JsonProperty(access = JsonProperty.Access.READ_ONLY)
  public String command() {
    return "cluster";
  }

  /** In a message the sources may also be an array of names. */
  @JsonCreator
  static Command fromJson(
      @JsonProperty("id") @Nullable String id,
      @JsonProperty("method") @Nullable Method method,
      @JsonProperty("effort") @Nullable Effort effort,
      @JsonProperty("fresh") boolean fresh,
      @JsonProperty("threshold") @Nullable Double threshold,
      @JsonProperty("missing") @Nullable Double missing,
      @JsonProperty("distinctSources") @Nullable Object sources) {
    String names =
        sources instanceof List<?> several
            ? several.stream().map(String::valueOf).collect(Collectors.joining(","))
            : Objects.toString(sources, null);
    return new Command(id, method, effort, fresh, threshold, missing, names);
  }
}

package io.pivotstream.schemas;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import org.jspecify.annotations.Nullable;

/**
 * Asks for a run.
 *
 * @param id names the run; an id that already has a summary does not run again. The service makes
 *     one up if it is absent.
 * @param method absent for the service's default
 * @param effort absent for the service's default
 * @param fresh whether to solve from nothing instead of from the published labels
 */
@JsonPropertyOrder("command")
public record Command(
    @Nullable String id, @Nullable Method method, @Nullable Effort effort, boolean fresh) {
  public Command {
    if (id != null) {
      Limits.checkId("id", id);
    }
  }

  /** A run with the service's default options. */
  public static Command cluster(String id) {
    return new Command(id, null, null, false);
  }

  /** The message's {@code command} field. */
  @JsonProperty(access = JsonProperty.Access.READ_ONLY)
  public String command() {
    return "cluster";
  }
}

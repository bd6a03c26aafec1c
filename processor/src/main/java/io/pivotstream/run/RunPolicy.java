package io.pivotstream.run;

import io.pivotstream.clustering.Options;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How an instance runs when it is not told.
 *
 * @param every how often to run with no command, or null for never
 */
public record RunPolicy(Method method, Effort effort, @Nullable Duration every) {
  Request complete(Command command, String fallbackId) {
    return new Request(
        Objects.requireNonNullElse(command.id(), fallbackId),
        new Options(
            Objects.requireNonNullElse(command.method(), method),
            Objects.requireNonNullElse(command.effort(), effort),
            command.fresh()));
  }
}

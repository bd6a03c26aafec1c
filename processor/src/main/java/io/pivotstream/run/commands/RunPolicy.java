package io.pivotstream.run.commands;

import io.pivotstream.clustering.Options;
import io.pivotstream.schemas.Command;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How an instance runs when it is not told.
 *
 * @param defaults for what a command leaves out
 * @param every how often to run with no command, or null for never
 * @param stallLimit how long a run waits while nothing moves
 */
public record RunPolicy(Options defaults, @Nullable Duration every, Duration stallLimit) {
  public static final Duration STALL_LIMIT = Duration.ofMinutes(5);

  public RunRequest complete(Command command, String fallbackId) {
    return new RunRequest(
        Objects.requireNonNullElse(command.id(), fallbackId),
        new Options(
                Objects.requireNonNullElse(command.method(), defaults.method()),
                Objects.requireNonNullElse(command.effort(), defaults.effort()),
                command.fresh(),
                defaults.threshold(),
                defaults.missing())
            .withPrices(command.threshold(), command.missing())
            .withDistinctSources(
                command.distinctSources() == null
                    ? defaults.distinctSources()
                    : command.distinctSources()));
  }
}

package io.pivotstream.cli.options;

import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a run clusters. */
public final class RunOptions {
  @Option(
      names = "--method",
      paramLabel = "refined|pivot",
      completionCandidates = OptionValues.Methods.class,
      description =
          "Truncated-Pivot followed by local search, or alone. Default: refined; for recluster,"
              + " what serve was given.")
  public @Nullable Method method;

  @Option(
      names = "--effort",
      paramLabel = "low|normal|high",
      completionCandidates = OptionValues.Efforts.class,
      description =
          "How long the local search goes on. Default: normal; for recluster, what serve was given.")
  public @Nullable Effort effort;

  public Method methodOrDefault() {
    return Objects.requireNonNullElse(method, Method.REFINED);
  }

  public Effort effortOrDefault() {
    return Objects.requireNonNullElse(effort, Effort.NORMAL);
  }
}

package io.pivotstream.cli;

import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a run clusters. */
final class RunOptions {
  @Option(
      names = "--method",
      paramLabel = "refined|pivot",
      completionCandidates = Values.Methods.class,
      description =
          "Truncated-Pivot followed by local search, or alone. Default: refined; for recluster,"
              + " what serve was given.")
  @Nullable Method method;

  @Option(
      names = "--effort",
      paramLabel = "low|normal|high",
      completionCandidates = Values.Efforts.class,
      description =
          "How long the local search goes on. Default: normal; for recluster, what serve was given.")
  @Nullable Effort effort;

  Method methodOrDefault() {
    return Objects.requireNonNullElse(method, Method.REFINED);
  }

  Effort effortOrDefault() {
    return Objects.requireNonNullElse(effort, Effort.NORMAL);
  }
}

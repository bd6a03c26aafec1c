package io.pivotstream.cli.options;

import static java.util.stream.Collectors.toSet;

import io.pivotstream.cli.console.Terminal;
import io.pivotstream.client.RefusedException;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.rules.DistinctSources;
import io.pivotstream.files.GraphFile;
import io.pivotstream.input.Excerpt;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.service.ServiceConfig;
import java.util.Objects;
import java.util.Set;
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

  @Option(
      names = "--threshold",
      paramLabel = "T",
      description =
          "The score, between 0 and 1, at which a pair of a --weighted graph is neutral. Default: 0.5; for recluster, what serve was given.")
  public @Nullable Double threshold;

  @Option(
      names = "--missing",
      paramLabel = "M",
      description =
          "The price of a pair inside a cluster that has no edge. Default: 0.01 with --weighted, else 1; for recluster, what serve was given.")
  public @Nullable Double missing;

  @Option(
      names = "--distinct-sources",
      paramLabel = "all|A,B",
      description =
          "No cluster holds two vertices of one such source, which is an id up to its first colon. Default: none; for recluster, what serve was given, and an empty value turns it off.")
  public @Nullable String distinctSources;

  /** With the defaults for what was not given. Refuses a value that is out of range. */
  public Options options() {
    Options priced = priced();
    try {
      return priced.withDistinctSources(distinctSources);
    } catch (IllegalArgumentException e) {
      throw new RefusedException("--distinct-sources: " + e.getMessage(), e);
    }
  }

  private Options priced() {
    if (threshold != null && !(threshold > 0 && threshold < 1)) {
      throw new RefusedException(
          "--threshold must be above 0 and below 1, whatever --score-range is.");
    }
    try {
      return new Options(
          Objects.requireNonNullElse(method, Method.REFINED),
          Objects.requireNonNullElse(effort, Effort.NORMAL),
          false,
          threshold,
          missing);
    } catch (IllegalArgumentException e) {
      throw new RefusedException("--missing: " + e.getMessage(), e);
    }
  }

  /** Points out the options that have nothing in the file to apply to. */
  public void noteUnused(GraphFile graph, Terminal terminal) {
    DistinctSources sources = DistinctSources.parse(distinctSources);
    if (!sources.isEmpty()) {
      Set<String> found =
          graph.ids().stream().map(sources::sourceOf).filter(Objects::nonNull).collect(toSet());
      if (sources.all() && found.isEmpty()) {
        terminal.notice(
            "--distinct-sources changes nothing, since no id starts with a source, as crm:17 does.");
      }
      sources.named().stream()
          .filter(name -> !found.contains(name))
          .sorted()
          .forEach(
              name ->
                  terminal.notice(
                      "--distinct-sources names "
                          + Excerpt.quote(name)
                          + ", but no id starts with "
                          + Excerpt.quote(name + ":")
                          + "."));
    }
    if (threshold != null && !graph.isWeighted()) {
      terminal.notice(
          "--threshold changes nothing without --weighted. To leave pairs out, use --min-score.");
    }
  }

  /** Makes these the defaults of an instance's runs. */
  public ServiceConfig.Builder applyTo(ServiceConfig.Builder config) {
    Options options = options();
    return config
        .method(options.method())
        .effort(options.effort())
        .threshold(threshold)
        .missing(missing)
        .distinctSources(distinctSources);
  }
}

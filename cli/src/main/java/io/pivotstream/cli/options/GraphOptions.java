package io.pivotstream.cli.options;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.client.RefusedException;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.EdgeSemantics;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings that are fixed when a graph is created. */
public final class GraphOptions {
  private static final long FILE_SEED = 1;

  @Option(
      names = "--budget",
      paramLabel = "K",
      description =
          "Roughly the degree up to which every vertex keeps all its neighbours, or unlimited."
              + " Default: 128.")
  @Nullable Budget budget;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description = "Take the budget that proves a ratio of 3 + E: 96 ln N / E.")
  @Nullable Double epsilon;

  @Option(
      names = "--max-vertices",
      paramLabel = "N",
      description = "The most vertices that the graph will have, for --epsilon.")
  @Nullable Long maxVertices;

  @Option(
      names = "--trials",
      paramLabel = "R",
      description = "Pivot under R independent rankings and keep the cheapest. Default: 1.")
  @Nullable Integer trials;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description =
          "Sets every random choice. Default: 1 for a file, and drawn at random by serve.")
  @Nullable Long seed;

  @Option(
      names = "--edges",
      paramLabel = "counted|set|keyed",
      completionCandidates = OptionValues.Semantics.class,
      description =
          "With counted, an edge is present while added more often than removed. With set, its"
              + " last change wins. With keyed, each record key holds one edge. Both store every edge."
              + " Default: keyed for Debezium, set with --weighted, else counted.")
  public @Nullable EdgeSemantics edges;

  public ServiceConfig.Builder applyTo(ServiceConfig.Builder config) {
    return config.seed(seed).budget(chosenBudget()).trials(trials).edges(edges);
  }

  /** The budget that was asked for in either way, or null if none was. */
  @Nullable Budget chosenBudget() {
    if (epsilon == null && maxVertices == null) {
      return budget;
    }
    if (epsilon == null || maxVertices == null) {
      throw new RefusedException("--epsilon and --max-vertices go together. Give both.");
    }
    if (budget != null) {
      throw new RefusedException("--budget and --epsilon both set the budget. Give one of them.");
    }
    try {
      return Budget.proving(epsilon, maxVertices);
    } catch (IllegalArgumentException e) {
      throw new RefusedException(String.valueOf(e.getMessage()), e);
    }
  }

  /** For a file: what was asked for, or else what a new graph gets. */
  public EdgeSemantics semantics(boolean weighted) {
    if (edges == EdgeSemantics.KEYED) {
      return EdgeSemantics.SET; // A row has no key but its pair.
    }
    return requireNonNullElse(edges, weighted ? EdgeSemantics.SET : EdgeSemantics.COUNTED);
  }

  /** The options that give {@link #rankingForFile} again, as far as any were given. */
  public List<String> rankingArguments(boolean withBudget) {
    List<String> arguments = new ArrayList<>();
    Budget chosen = chosenBudget();
    if (chosen != null && withBudget) {
      arguments.addAll(List.of("--budget", chosen.toString()));
    }
    if (trials != null) {
      arguments.addAll(List.of("--trials", trials.toString()));
    }
    if (seed != null) {
      arguments.addAll(List.of("--seed", seed.toString()));
    }
    return arguments;
  }

  /** With a fixed default seed, so that a file gives the same answer twice. */
  public Ranking rankingForFile() {
    Budget chosen = requireNonNullElse(chosenBudget(), Budget.DEFAULT);
    try {
      return new Ranking(
          requireNonNullElse(seed, FILE_SEED), chosen, requireNonNullElse(trials, 1));
    } catch (IllegalArgumentException e) {
      throw new RefusedException(String.valueOf(e.getMessage()), e);
    }
  }
}

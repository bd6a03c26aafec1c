package io.pivotstream.tuning;

import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.graph.Prices;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One way to cluster a weighted graph.
 *
 * @param minScore on the scale of the raw scores; null to keep every edge
 * @param distinctSources whether every source is distinct
 * @param unlimitedBudget whether it needs every edge to be known, whatever the graph's budget
 */
public record Settings(
    Prices prices, @Nullable Double minScore, boolean distinctSources, boolean unlimitedBudget) {
  /** What {@code --weighted} does with no other option. */
  public static final Settings DEFAULT = new Settings(Prices.WEIGHTED, null, false, false);

  public Options options() {
    return Options.DEFAULT
        .withThreshold(prices.threshold())
        .withMissing(prices.missing())
        .withDistinctSources(distinctSources ? "all" : null);
  }

  /** For {@code cluster} or {@code serve}. The numbers read back exactly. */
  public List<String> arguments() {
    List<String> arguments = new ArrayList<>(List.of("--weighted"));
    arguments.addAll(List.of("--threshold", text(prices.threshold())));
    arguments.addAll(List.of("--missing", text(prices.missing())));
    if (minScore != null) {
      arguments.addAll(List.of("--min-score", text(minScore)));
    }
    if (distinctSources) {
      arguments.addAll(List.of("--distinct-sources", "all"));
    }
    if (unlimitedBudget) {
      arguments.addAll(List.of("--budget", "unlimited"));
    }
    return arguments;
  }

  private static String text(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}

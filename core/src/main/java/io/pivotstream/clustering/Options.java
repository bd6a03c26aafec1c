package io.pivotstream.clustering;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.rules.DistinctSources;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import org.jspecify.annotations.Nullable;

/**
 * What may differ from one run of a graph to the next.
 *
 * @param effort has no effect on {@link Method#PIVOT}
 * @param fresh whether to solve from nothing. Cluster ids still carry over.
 * @param threshold the score at which a pair is neutral, above 0 and below 1; null for 0.5
 * @param missing the price of a pair inside a cluster that has no edge, from 0 to 100; null for
 *     0.01 on a weighted graph and 1 on any other
 * @param distinctSources {@code all}, or names between commas: no cluster holds two vertices of one
 *     such source. A source is what comes before the first colon of an id. Null or empty for none.
 */
public record Options(
    Method method,
    Effort effort,
    boolean fresh,
    @Nullable Double threshold,
    @Nullable Double missing,
    @Nullable String distinctSources) {
  public static final Options DEFAULT = new Options(Method.REFINED, Effort.NORMAL, false);

  /** Truncated-Pivot alone. */
  public static final Options PIVOT = new Options(Method.PIVOT, Effort.NORMAL, false);

  /**
   * Throws {@link IllegalArgumentException} if a price is out of range, or a source has no valid
   * name.
   */
  public Options {
    prices(threshold, missing, Prices.UNWEIGHTED);
    DistinctSources.parse(distinctSources);
    distinctSources = distinctSources == null || distinctSources.isBlank() ? null : distinctSources;
  }

  /** With no distinct sources. */
  public Options(
      Method method,
      Effort effort,
      boolean fresh,
      @Nullable Double threshold,
      @Nullable Double missing) {
    this(method, effort, fresh, threshold, missing, null);
  }

  /** With the default prices. */
  public Options(Method method, Effort effort, boolean fresh) {
    this(method, effort, fresh, null, null);
  }

  /** With each price that is not null in place of this one's. */
  public Options withPrices(@Nullable Double newThreshold, @Nullable Double newMissing) {
    return new Options(
        method,
        effort,
        fresh,
        newThreshold == null ? threshold : newThreshold,
        newMissing == null ? missing : newMissing,
        distinctSources);
  }

  /** Not API: the same, but refining the previous labels, as an update does. */
  public Options forUpdates() {
    return new Options(Method.REFINED, effort, false, threshold, missing, distinctSources);
  }

  public Options withThreshold(double threshold) {
    return new Options(method, effort, fresh, threshold, missing, distinctSources);
  }

  public Options withMissing(double missing) {
    return new Options(method, effort, fresh, threshold, missing, distinctSources);
  }

  public Options withDistinctSources(@Nullable String distinctSources) {
    return new Options(method, effort, fresh, threshold, missing, distinctSources);
  }

  /** Not API: the prices with the defaults for this kind of graph filled in. */
  public Prices prices(boolean weighted) {
    return prices(threshold, missing, Prices.defaults(weighted));
  }

  private static Prices prices(
      @Nullable Double threshold, @Nullable Double missing, Prices defaults) {
    return new Prices(
        requireNonNullElse(threshold, defaults.threshold()),
        requireNonNullElse(missing, defaults.missing()));
  }
}

package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.rules.Constraints;
import io.pivotstream.clustering.rules.DistinctSources;
import it.unimi.dsi.fastutil.HashCommon;

/**
 * Marks each vertex's hash, in its upper half, with what a run asked of it: the prices, the
 * distinct sources and the vertex's rules. The next run searches around a vertex whose marked hash
 * differs, so nothing else of a run's options need be stored. Stored hashes hold the marks, and a
 * run with the unweighted defaults and no rules has none.
 */
public final class OptionsHash {
  static final OptionsHash NONE = new OptionsHash(0, new int[0]);

  private final int ofOptions;

  /** Empty if there are no rules. */
  private final int[] ofRules;

  private OptionsHash(int ofOptions, int[] ofRules) {
    this.ofOptions = ofOptions;
    this.ofRules = ofRules;
  }

  /** {@code ofRules} are {@link Constraints#marks}. */
  public static OptionsHash of(Prices prices, DistinctSources sources, int[] ofRules) {
    if (prices.equals(Prices.UNWEIGHTED) && sources.isEmpty()) {
      return new OptionsHash(0, ofRules);
    }
    long hash = HashCommon.murmurHash3(Double.doubleToLongBits(prices.threshold()));
    hash = HashCommon.murmurHash3(hash + Double.doubleToLongBits(prices.missing()));
    for (char letter : sources.toString().toCharArray()) {
      hash = HashCommon.murmurHash3(hash + letter);
    }
    return new OptionsHash((int) hash | 1, ofRules);
  }

  long mark(int vertex, long hash) {
    return withRules(ofRules.length == 0 ? 0 : ofRules[vertex], hash);
  }

  /** Marks the hash of a vertex whose rules have this mark. */
  public long withRules(int mark, long hash) {
    return hash ^ ((long) (ofOptions ^ mark) << Integer.SIZE);
  }

  /** Whether two hashes are of one neighbourhood, whatever their marks. */
  public static boolean sameNeighbours(long hash, long other) {
    return (int) hash == (int) other;
  }
}

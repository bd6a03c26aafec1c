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
final class RunMarks {
  static final RunMarks NONE = new RunMarks(0, new int[0]);

  private final int ofOptions;

  /** Empty if there are no rules. */
  private final int[] ofRules;

  private RunMarks(int ofOptions, int[] ofRules) {
    this.ofOptions = ofOptions;
    this.ofRules = ofRules;
  }

  static RunMarks of(Prices prices, DistinctSources sources, Constraints constraints) {
    if (prices.equals(Prices.UNWEIGHTED) && sources.isEmpty()) {
      return new RunMarks(0, constraints.marks());
    }
    long hash = HashCommon.murmurHash3(Double.doubleToLongBits(prices.threshold()));
    hash = HashCommon.murmurHash3(hash + Double.doubleToLongBits(prices.missing()));
    for (char letter : sources.toString().toCharArray()) {
      hash = HashCommon.murmurHash3(hash + letter);
    }
    return new RunMarks((int) hash | 1, constraints.marks());
  }

  long mark(int vertex, long hash) {
    int mark = ofOptions ^ (ofRules.length == 0 ? 0 : ofRules[vertex]);
    return hash ^ ((long) mark << Integer.SIZE);
  }
}

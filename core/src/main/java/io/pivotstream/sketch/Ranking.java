package io.pivotstream.sketch;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import java.nio.charset.StandardCharsets;

/**
 * Stands in for the paper's random permutation, which a service cannot draw because it does not
 * know its vertices in advance. Ids hash to fingerprints, and fingerprints to ranks in (0, 1].
 *
 * <p>Wherever fingerprints are sorted or break a tie, they compare as signed longs. Stored state
 * depends on every function here, so none may change.
 */
public final class Ranking {
  /** The most trials that a graph can have. */
  public static final int MAX_TRIALS = 64;

  private final long seed;
  private final Budget budget;
  private final int trials;
  private final Hasher64 hasher;

  /** Each of the {@code trials} gives every vertex an independent rank. */
  public Ranking(long seed, Budget budget, int trials) {
    if (trials < 1 || trials > MAX_TRIALS) {
      throw new IllegalArgumentException(
          "Trials must be from 1 to " + MAX_TRIALS + ", not " + trials + ".");
    }
    this.seed = seed;
    this.budget = budget;
    this.trials = trials;
    this.hasher = Hashing.komihash5_0(seed);
  }

  public long seed() {
    return seed;
  }

  public Budget budget() {
    return budget;
  }

  public int trials() {
    return trials;
  }

  public long fingerprint(String id) {
    byte[] utf8 = id.getBytes(StandardCharsets.UTF_8);
    return fingerprint(utf8, 0, utf8.length);
  }

  /** The fingerprint of the id that these UTF-8 bytes spell. */
  public long fingerprint(byte[] utf8, int offset, int length) {
    long hash = hasher.hashBytesToLong(utf8, offset, length);
    long element = Field.contains(hash) ? hash : hash - Field.ORDER;
    return element == 0 ? 1 : element;
  }

  /** The vertex's rank in one trial, numbered from 0. */
  public double rank(long fingerprint, int trial) {
    return ((hasher.hashLongIntToLong(fingerprint, trial) >>> 11) + 1) * 0x1p-53;
  }

  /** The lowest of the vertex's ranks, which sizes its sketch. */
  public double lowestRank(long fingerprint) {
    double lowest = rank(fingerprint, 0);
    for (int trial = 1; trial < trials; trial++) {
      lowest = Math.min(lowest, rank(fingerprint, trial));
    }
    return lowest;
  }

  /** The paper's test π &lt; τ, for a rank and the degree that sets τ. */
  public boolean withinBudget(double rank, long degree) {
    return budget.isUnlimited() || rank * (double) degree < budget.value();
  }

  /** Whether the vertex is interesting in any trial, so that a run needs its neighbours. */
  public boolean interesting(long fingerprint, long degree) {
    return degree < budget.value() || withinBudget(lowestRank(fingerprint), degree);
  }

  /** The paper's σ, rounded up: no interesting degree is above it. */
  public long capacity(long fingerprint) {
    return budget.isUnlimited()
        ? Long.MAX_VALUE
        : (long) Math.ceil(budget.value() / lowestRank(fingerprint));
  }
}

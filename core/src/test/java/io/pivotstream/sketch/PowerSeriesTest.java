package io.pivotstream.sketch;

import static io.pivotstream.sketch.Neighbourhoods.fingerprints;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The lengths lie on both sides of each power of two and each change of method. */
class PowerSeriesTest {
  private static final int[] LENGTHS = {1, 2, 3, 33, 100, 128, 129, 257, 300, 513, 1024, 2100};

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void productsMatchTheDefinition() {
    for (int first : LENGTHS) {
      for (int second : LENGTHS) {
        long[] a = fingerprints(random, first);
        long[] b = fingerprints(random, second);
        long[] whole = times(a, b, first + second - 1);
        for (int limit : new int[] {first, 1 + random.nextInt(whole.length), whole.length + 1}) {
          assertArrayEquals(
              Arrays.copyOf(whole, Math.min(limit, whole.length)),
              PowerSeries.multiply(a, b, limit),
              first + " by " + second + " to " + limit);
        }
      }
    }
  }

  @Test
  void aQuotientTimesItsDivisorIsTheDividend() {
    for (int length : LENGTHS) {
      for (int divisorLength : LENGTHS) {
        long[] dividend = fingerprints(random, length);
        long[] divisor = fingerprints(random, divisorLength);
        divisor[0] = 1;
        assertArrayEquals(
            dividend,
            times(PowerSeries.divide(dividend, divisor, length), divisor, length),
            length + " by " + divisorLength);
      }
    }
  }

  @Test
  void aProductTreeMatchesOneFactorAtATime() {
    for (int count : LENGTHS) {
      long[] roots = fingerprints(random, count + 1);
      long[] whole = {1};
      for (int i = 1; i <= count; i++) {
        whole = times(new long[] {1, Field.negate(roots[i])}, whole, i + 1);
      }
      for (int limit : LENGTHS) {
        assertArrayEquals(
            Arrays.copyOf(whole, Math.min(limit, whole.length)),
            LinearFactors.product(roots, 1, count + 1, limit),
            count + " to " + limit);
      }
    }
  }

  private static long[] times(long[] a, long[] b, int length) {
    long[] product = new long[length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < b.length && i + j < length; j++) {
        product[i + j] = Field.add(product[i + j], Field.multiply(a[i], b[j]));
      }
    }
    return product;
  }
}

package io.pivotstream.sketch;

import static io.pivotstream.sketch.Neighbourhoods.fingerprints;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RootFinderTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void findsRandomRootsAtEverySmallDegree() {
    for (int degree = 0; degree <= 70; degree++) {
      assertFinds(fingerprints(random, degree));
    }
  }

  @Test
  void findsRootsThatFollowAPattern() {
    long unity = Field.rootOfUnity(6);
    assertFinds(LongStream.rangeClosed(1, 100).toArray());
    assertFinds(LongStream.range(0, 64).map(i -> Field.power(unity, i)).toArray());
    assertFinds(LongStream.range(0, 192).map(i -> Field.power(2, i)).toArray());
  }

  @Test
  void findsRootsThatItsOwnShiftsWouldMoveToZero() {
    assertFinds(
        LongStream.rangeClosed(1, 80)
            .map(i -> Field.negate(Field.multiply(i, RootFinder.SHIFT_STEP)))
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5, 60, 300})
  void refusesAPolynomialWithAFactorThatHasNoRoot(int roots) {
    // 7 is not a square in the field.
    long[] rootless = {1, 0, Field.negate(7)};
    long[] split = LinearFactors.product(fingerprints(random, roots), 0, roots, roots + 1);

    assertThat(RootFinder.roots(PowerSeries.multiply(split, rootless, roots + 3))).isNull();
  }

  @Test
  void refusesAPolynomialOfLowerDegreeThanItClaims() {
    assertThat(RootFinder.roots(new long[] {1, 5, 0})).isNull();
  }

  private static void assertFinds(long[] roots) {
    long[] polynomial = LinearFactors.product(roots, 0, roots.length, roots.length + 1);
    assertThat(RootFinder.roots(polynomial)).isEqualTo(Arrays.stream(roots).sorted().toArray());
  }
}

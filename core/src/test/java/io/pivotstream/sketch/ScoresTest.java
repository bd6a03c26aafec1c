package io.pivotstream.sketch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScoresTest {
  @ParameterizedTest
  @ValueSource(
      longs = {1, 5000, Long.MAX_VALUE - 3, Long.MIN_VALUE, Field.ORDER - 500, Field.ORDER - 1})
  void anElementIsTheFingerprintPlusTheShortfallAndNeverZero(long fingerprint) {
    BigInteger nonZero = new BigInteger(Long.toUnsignedString(Field.ORDER - 1));
    for (int score = 0; score <= Scores.MAX; score++) {
      BigInteger fromOne = new BigInteger(Long.toUnsignedString(fingerprint - 1));
      long expected = fromOne.add(BigInteger.valueOf(1000 - score)).mod(nonZero).longValue() + 1;

      assertThat(Scores.element(fingerprint, score)).isEqualTo(expected);
      assertThat(Scores.of(expected, fingerprint)).isEqualTo(score);
    }
    assertThat(Scores.of(Scores.element(fingerprint, 0) + 1, fingerprint)).isEqualTo(Scores.NONE);
    assertThat(Scores.of(fingerprint, Scores.element(fingerprint, 999))).isEqualTo(Scores.NONE);
  }

  @Test
  void roundsToTheNearestThousandth() {
    assertThat(Scores.thousandths(0.0004)).isZero();
    assertThat(Scores.thousandths(0.3456)).isEqualTo(346);
    assertThat(Scores.thousandths(0.9996)).isEqualTo(1000);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.001, 1.001, Double.NaN})
  void refusesAScoreOutOfRange(double score) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Scores.thousandths(score))
        .withMessage("A score must be from 0 to 1, not " + score + ".");
  }
}

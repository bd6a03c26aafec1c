package io.pivotstream.sketch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RankingTest {
  private final Ranking ranking = new Ranking(42, Budget.DEFAULT, 3);

  /** Stored state depends on these, so they must survive every upgrade of the hash library. */
  @ParameterizedTest
  @CsvSource({
    "ann, 1, d001d91de0e4fac6, 0.5205558966284825, 0.2729703731765325, 469",
    "42, 1, ec6071b57c542931, 0.3884091558825612, 0.10225788007999381, 1252",
    "042, 1, d4b407668d8f2392, 0.1332258935216678, 0.46778657119058076, 1605",
    "Zoë, 1, 0e8fc7a2cf72a8b6, 0.6216284262479441, 0.14559929376218173, 880",
    "x, 1024, 9d3617ca0c85459c, 0.22948200009472186, 0.6451416836218327, 960"
  })
  void outputsNeverChange(
      String text, int repeats, String hex, double first, double third, long capacity) {
    long fingerprint = ranking.fingerprint(text.repeat(repeats));

    assertThat(HexFormat.of().toHexDigits(fingerprint)).isEqualTo(hex);
    assertThat(ranking.rank(fingerprint, 0)).isEqualTo(first);
    assertThat(ranking.rank(fingerprint, 2)).isEqualTo(third);
    assertThat(ranking.capacity(fingerprint)).isEqualTo(capacity);
  }

  @Test
  void aFingerprintMatchesThePublishedTestVectorOfKomihash() {
    assertThat(new Ranking(0, Budget.DEFAULT, 1).fingerprint("This is a 32-byte testing string"))
        .isEqualTo(0x05ad960802903a9dL);
  }

  @Test
  void anIdInsideALargerArrayHasTheSameFingerprint() {
    assertThat(ranking.fingerprint("[Zoë]".getBytes(UTF_8), 1, 4))
        .isEqualTo(ranking.fingerprint("Zoë"));
  }

  @Test
  void ranksOfConsecutiveIdsAreUniformAndIndependentBetweenTrialsAndSeeds() {
    Ranking reseeded = new Ranking(43, Budget.DEFAULT, 1);
    int[] cells = new int[4 * 4 * 4];
    for (int id = 0; id < 64_000; id++) {
      long fingerprint = ranking.fingerprint(Integer.toString(id));
      int first = (int) (4 * ranking.rank(fingerprint, 0));
      int second = (int) (4 * ranking.rank(fingerprint, 1));
      int other = (int) (4 * reseeded.rank(reseeded.fingerprint(Integer.toString(id)), 0));
      cells[16 * first + 4 * second + other]++;
    }
    double chiSquared = Arrays.stream(cells).mapToDouble(n -> Math.pow(n - 1000, 2) / 1000).sum();

    // With 63 degrees of freedom the mean is 63 and the standard deviation 11.
    assertThat(chiSquared).isLessThan(110);
  }

  @Test
  void theCapacityIsTheFirstDegreeThatIsInterestingInNoTrial() {
    for (int id = 0; id < 2000; id++) {
      long fingerprint = ranking.fingerprint("v" + id);
      long capacity = ranking.capacity(fingerprint);

      assertThat(ranking.interesting(fingerprint, capacity - 1)).isTrue();
      assertThat(ranking.interesting(fingerprint, capacity)).isFalse();
      for (int trial = 0; trial < 3; trial++) {
        assertThat(ranking.withinBudget(ranking.rank(fingerprint, trial), capacity)).isFalse();
      }
    }
  }

  @Test
  void withNoLimitEveryVertexIsInteresting() {
    assertThat(Neighbourhoods.EVERYONE.interesting(5, Long.MAX_VALUE)).isTrue();
    assertThat(Neighbourhoods.EVERYONE.capacity(5)).isEqualTo(Long.MAX_VALUE);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 65})
  void trialsOutOfRangeAreRefused(int trials) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Ranking(1, Budget.DEFAULT, trials))
        .withMessageContaining("from 1 to 64");
  }
}

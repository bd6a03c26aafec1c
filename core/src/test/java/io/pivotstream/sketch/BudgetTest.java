package io.pivotstream.sketch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BudgetTest {
  @ParameterizedTest
  @ValueSource(strings = {"1", "128", "unlimited"})
  void textRoundTrips(String text) {
    assertThat(Budget.parse(text)).hasToString(text);
    assertThat(Budget.parse(text).isUnlimited()).isEqualTo(text.equals("unlimited"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-3", "1.5", "lots", "99999999999"})
  void aBadBudgetIsQuotedInItsRefusal(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Budget.parse(text))
        .withMessageContaining("budget")
        .withMessageContaining(text);
  }

  @Test
  void theProofsBudgetIsRoundedUp() {
    // 96 ln 1,000,000 / 0.5 = 2,652.6
    assertThat(Budget.proving(0.5, 1_000_000).value()).isEqualTo(2653);
  }

  @Test
  void aProofThatNeedsMoreThanAnyBudgetGetsNoLimit() {
    assertThat(Budget.proving(1e-12, 1000)).isEqualTo(Budget.UNLIMITED);
  }

  @ParameterizedTest
  @CsvSource({"0, 10, Epsilon", "3, 10, Epsilon", "NaN, 10, Epsilon", "1, 1, vertices"})
  void settingsOutsideTheProofAreRefused(double epsilon, long vertices, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Budget.proving(epsilon, vertices))
        .withMessageContaining(cause);
  }
}

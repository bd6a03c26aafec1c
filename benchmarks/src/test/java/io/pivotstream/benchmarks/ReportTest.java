package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportTest {
  @Test
  void theTableShowsMediansWithTheirSpread() {
    assertThat(standardOutput(false))
        .startsWith(
            "| graph  |         rate | ratio |",
            "| ---    |          --- |   --- |",
            "| sparse | 2,000 +/-50% |       |",
            "| dense  |              | 0.250 |");
  }

  @Test
  void jsonHasStandardOutputToItself() {
    assertThat(standardOutput(true))
        .containsExactly("{\"sparse\":{\"rate\":2000.0},\"dense\":{\"ratio\":0.25}}");
  }

  private static List<String> standardOutput(boolean json) {
    Report report = new Report();
    report.json = json;
    report.add("sparse", "rate", Measurement.of(3000, 1000, 1900, 2100));
    report.add("dense", "ratio", 0.25);
    PrintStream original = System.out;
    ByteArrayOutputStream captured = new ByteArrayOutputStream();
    System.setOut(new PrintStream(captured, true, UTF_8));
    try {
      report.print("graph");
    } finally {
      System.setOut(original);
    }
    return captured.toString(UTF_8).lines().toList();
  }
}

package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

class ReportTest {
  @Test
  void contendersTakeTurnsAndTheirWarmUpDoesNotCount() throws Exception {
    Iterator<Double> figures = List.of(999.0, 999.0, 3.0, 10.0, 1.0, 50.0, 2.0, 20.0).iterator();
    Map<String, Callable<Double>> contenders = new LinkedHashMap<>();
    contenders.put("ours", figures::next);
    contenders.put("theirs", figures::next);

    assertThat(Measurement.inTurn(3, contenders))
        .containsExactly(
            Map.entry("ours", new Measurement(2, 1, 3)),
            Map.entry("theirs", new Measurement(20, 10, 50)));
  }

  @Test
  void twoRepeatsAreNoMeasurement() {
    assertThatIllegalArgumentException().isThrownBy(() -> Measurement.of(1, 2));
  }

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

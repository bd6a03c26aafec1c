package io.pivotstream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

class MeasurementTest {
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
}

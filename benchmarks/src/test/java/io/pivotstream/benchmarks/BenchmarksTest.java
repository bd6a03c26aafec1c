package io.pivotstream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class BenchmarksTest {
  @Test
  void aBadOptionIsRefusedInOneLine() {
    StringWriter errors = new StringWriter();

    int status =
        Benchmarks.commandLine()
            .setErr(new PrintWriter(errors))
            .execute("ingest", "--repeats", "2");

    assertThat(status).isEqualTo(2);
    assertThat(errors.toString().lines())
        .containsExactly("A measurement needs at least 3 repeats, not 2.");
  }
}

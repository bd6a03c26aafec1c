package io.pivotstream.cli.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.apache.kafka.streams.state.HostInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.TypeConversionException;

class OptionValuesTest {
  @ParameterizedTest
  @CsvSource({"500ms,PT0.5S", "90,PT90S", "1h30m,PT90M", "1.5H,PT90M", "2d,PT48H", "PT5M,PT5M"})
  void readsDurations(String text, Duration expected) {
    assertThat(OptionValues.parse(Duration.class, text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"4096,4096", "64k,65536", "256m,268435456", "256MiB,268435456", "2 GB,2147483648"})
  void readsSizes(String text, long bytes) {
    assertThat(OptionValues.parse(OptionValues.Size.class, text))
        .isEqualTo(new OptionValues.Size(bytes));
  }

  @ParameterizedTest
  @CsvSource({"localhost:0,localhost,0", "[::1]:8080,::1,8080", "node-1.local:80,node-1.local,80"})
  void readsAddresses(String text, String host, int port) {
    assertThat(OptionValues.parse(HostInfo.class, text)).isEqualTo(new HostInfo(host, port));
  }

  @ParameterizedTest
  @CsvSource({
    "java.time.Duration,''",
    "java.time.Duration,-5s",
    "java.time.Duration,5 minutes",
    "java.time.Duration,99999999999999999999d",
    "io.pivotstream.cli.options.OptionValues$Size,999999999999999t",
    "io.pivotstream.cli.options.OptionValues$Port,65536",
    "org.apache.kafka.streams.state.HostInfo,8080",
    "java.lang.Double,NaN",
    "io.pivotstream.sketch.Budget,0",
    "io.pivotstream.schemas.Effort,extreme"
  })
  void saysWhatItExpected(Class<?> type, String text) {
    assertThatThrownBy(() -> OptionValues.parse(type, text))
        .isInstanceOf(TypeConversionException.class)
        .hasMessageStartingWith("expected ")
        .hasMessageEndingWith("found \"" + text + "\"");
  }
}

package io.pivotstream.cli.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.cli.Main;
import io.pivotstream.client.RefusedException;
import io.pivotstream.input.InputFormat;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.sketch.Budget;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.streams.state.HostInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServeCommandTest {
  @Test
  void optionsReachTheInstance() {
    ServiceConfig config =
        config(
            "--graph places --runs-topic summaries --data-dir state --http 0.0.0.0:81"
                + " --advertise node:82 --every 5m --input debezium --columns left,right"
                + " --schema-registry http://u:secret@registry:8081 --output avro"
                + " --partitions 6 --replication-factor 2 --standby-replicas 1 --threads 7"
                + " --rocksdb-memory 1g --method pivot --effort high --budget 9 --trials 3 --seed -8",
            Map.of("PIVOTSTREAM_TOKEN", "secret\n"));

    assertThat(config.topics().edges()).isEqualTo("places.edges");
    assertThat(config.topics().runs()).isEqualTo("summaries");
    assertThat(config.dataDir()).hasToString("state");
    assertThat(config.http()).isEqualTo(new HostInfo("0.0.0.0", 81));
    assertThat(config.advertise()).isEqualTo(new HostInfo("node", 82));
    assertThat(config.every()).isEqualTo(Duration.ofMinutes(5));
    assertThat(config.input()).isEqualTo(InputFormat.DEBEZIUM);
    assertThat(config.schemaRegistry()).isEqualTo("http://u:secret@registry:8081");
    assertThat(config.output()).isEqualTo(OutputFormat.AVRO);
    assertThat(config.columns()).containsExactly("left", "right");
    assertThat(config.partitions()).isEqualTo(6);
    assertThat(config.replicationFactor()).isEqualTo(2);
    assertThat(config.standbyReplicas()).isEqualTo(1);
    assertThat(config.threads()).isEqualTo(7);
    assertThat(config.rocksDbMemory()).isEqualTo(1L << 30);
    assertThat(config.method()).isEqualTo(Method.PIVOT);
    assertThat(config.effort()).isEqualTo(Effort.HIGH);
    assertThat(config.budget()).isEqualTo(new Budget(9));
    assertThat(config.trials()).isEqualTo(3);
    assertThat(config.seed()).isEqualTo(-8);
    assertThat(config.token()).isEqualTo("secret");
    assertThat(config.toString()).doesNotContain("secret");
  }

  @Test
  void whatIsFixedWithAGraphIsLeftToTheGraphUnlessGiven() {
    ServiceConfig config = config("--graph places", Map.of());

    assertThat(config)
        .extracting(
            ServiceConfig::partitions,
            ServiceConfig::seed,
            ServiceConfig::budget,
            ServiceConfig::trials,
            ServiceConfig::edges)
        .containsOnlyNulls();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --http 0.0.0.0:8080                | PIVOTSTREAM_TOKEN
          --input debezium --edges counted   | --edges set
          --input debezium --columns only    | two fields
          --schema-registry localhost:8081               | must be a URL
          --labels-topic pivotstream.runs    | two purposes
          --graph ..                         | cannot name a graph
          --partitions 0                     | at least 1
          --every 0s                         | longer than zero
          --rocksdb-memory 256               | at least 16m
          """)
  void refusesSettingsThatCannotWork(String options, String remedy) {
    assertThatThrownBy(() -> config(options, Map.of()))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining(remedy);
  }

  private static ServiceConfig config(String options, Map<String, String> environment) {
    var parsed = Main.commandLine().parseArgs(("serve " + options).split(" "));
    ServeCommand serve = parsed.asCommandLineList().get(1).getCommand();
    return serve.config(serve.kafka.settings(), environment);
  }
}

package io.pivotstream.cli.options;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.cli.Main;
import io.pivotstream.cli.RootCommand;
import io.pivotstream.cli.client.LabelsCommand;
import io.pivotstream.cli.client.ReclusterCommand;
import io.pivotstream.cli.files.ClusterCommand;
import io.pivotstream.client.RefusedException;
import io.pivotstream.sketch.Budget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class FallbackSettingsTest {
  @TempDir Path temp;

  @Test
  void theCommandLineBeatsTheEnvironmentWhichBeatsTheFile() throws IOException {
    Path file =
        write("# all three\nseed = 3\ntrials = 3\nbudget = 3\ngraph = for-other-commands\n");
    Map<String, String> environment =
        Map.of("PIVOTSTREAM_SEED", "2", "PIVOTSTREAM_TRIALS", "2", "PIVOTSTREAM_BUDGET", "");

    ClusterCommand command = parse(environment, "cluster", "x", "--seed=1", "--config=" + file);

    assertThat(command.graph.seed).isEqualTo(1);
    assertThat(command.graph.trials).isEqualTo(2);
    assertThat(command.graph.budget).isEqualTo(new Budget(3));
  }

  @Test
  void aFlagStaysOnWhenItsVariableTurnsItOnToo() {
    Map<String, String> on = Map.of("PIVOTSTREAM_FRESH", "true");

    assertThat(this.<ReclusterCommand>parse(on, "recluster").fresh).isTrue();
    assertThat(this.<ReclusterCommand>parse(on, "recluster", "--fresh").fresh).isTrue();
    assertThat(this.<ReclusterCommand>parse(on, "recluster", "--fresh=false").fresh).isFalse();
  }

  @Test
  void eitherWayToSetTheBudgetOverridesTheOtherFromALowerSource() {
    Map<String, String> proving =
        Map.of("PIVOTSTREAM_EPSILON", "1", "PIVOTSTREAM_MAX_VERTICES", "1000");
    ClusterCommand plain = parse(proving, "cluster", "x", "--budget=7");
    ClusterCommand proved =
        parse(Map.of("PIVOTSTREAM_BUDGET", "7"), "cluster", "x", "--epsilon=1", "--max-vertices=3");

    assertThat(plain.graph.chosenBudget()).isEqualTo(new Budget(7));
    assertThat(proved.graph.chosenBudget()).isEqualTo(new Budget(106));
  }

  @Test
  void readsAFileAsWindowsSavesIt() throws IOException {
    Path file = temp.resolve("notepad.txt");
    Files.writeString(file, "\uFEFFgraph: \"places\" \r\nout=C:\\new\\labels.csv\r\n", UTF_16LE);

    LabelsCommand command = parse(Map.of("PIVOTSTREAM_CONFIG", file.toString()), "labels");

    assertThat(command.kafka.topics().labels()).isEqualTo("places.labels");
    assertThat(command.out).hasToString("C:\\new\\labels.csv");
  }

  @Test
  void noBreakSpacesAroundAValueArePadding() throws IOException {
    Path file = write("\u00A0out\u00A0=\u00A0labels.csv\u00A0\n");

    LabelsCommand command = parse(Map.of(), "labels", "--config=" + file);

    assertThat(command.out).hasToString("labels.csv");
  }

  @Test
  void theOptionOverridesTheBrokerInTheKafkaProperties() throws IOException {
    String file = "--kafka-config=" + write("\uFEFFbootstrap.servers=127.0.0.1:1\nclient.id=mine");
    LabelsCommand fromFile = parse(Map.of(), "labels", file);
    LabelsCommand overridden = parse(Map.of(), "labels", file, "--bootstrap-servers=127.0.0.1:2");

    assertThat(fromFile.kafka.settings().bootstrapServers()).isEqualTo("127.0.0.1:1");
    assertThat(overridden.kafka.settings().consumer())
        .containsEntry("bootstrap.servers", "127.0.0.1:2")
        .containsEntry("client.id", "mine");
  }

  @ParameterizedTest
  @CsvSource({
    "bugdet = 5,          is not an option",
    "budget = lots,       'expected a whole number from 1 up, or unlimited'",
    "budget,              expected option = value",
    "seed = 2,            is set twice",
    "token = secret,      PIVOTSTREAM_TOKEN",
    "sasl.mechanism=PLAIN,--kafka-config"
  })
  void aBadLineIsNamedWithItsFileAndNumber(String line, String cause) throws IOException {
    Path file = write("seed = 1\n" + line);

    assertThatThrownBy(() -> parse(Map.of(), "--config=" + file, "cluster", "x"))
        .isInstanceOf(RefusedException.class)
        .hasMessageStartingWith(file + ":2: ")
        .hasMessageContaining(cause)
        .hasMessageNotContaining("secret");
  }

  @Test
  void aBadVariableIsNamed() {
    assertThatThrownBy(() -> parse(Map.of("PIVOTSTREAM_EFFORT", "max"), "recluster"))
        .hasMessage("PIVOTSTREAM_EFFORT: expected one of low, normal, high, found \"max\".");
  }

  private Path write(String text) throws IOException {
    return Files.writeString(temp.resolve("settings"), text);
  }

  private <T> T parse(Map<String, String> environment, String... args) {
    List<CommandLine> path = Main.commandLine().parseArgs(args).asCommandLineList();
    FallbackSettings.fill(path, environment, path.get(0).<RootCommand>getCommand().config);
    return path.get(1).getCommand();
  }
}

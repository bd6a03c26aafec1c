package io.pivotstream.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.cli.client.ReclusterCommand;
import io.pivotstream.cli.options.FallbackSettings;
import io.pivotstream.cli.options.SettingsFile;
import io.pivotstream.schemas.Effort;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class ConfigurationDocTest {
  private static final Path PAGE = Path.of("../docs/configuration.md");
  private static final String MARK = "-Dregenerate -->\n";

  @Test
  void theReferenceIsWhatTheCodeDeclares() throws Exception {
    String page = Files.readString(PAGE);
    String expected = page.substring(0, page.indexOf(MARK) + MARK.length()) + reference();
    if (System.getProperty("regenerate") != null) {
      Files.writeString(PAGE, expected);
    }
    assertThat(Files.readString(PAGE)).as("run with -Dregenerate").isEqualTo(expected);
  }

  @Test
  void theSampleFilesSetWhatTheyShow(@TempDir Path temp) throws Exception {
    List<String> samples =
        Pattern.compile("(?s)```properties\n(.*?)```")
            .matcher(Files.readString(PAGE))
            .results()
            .map(sample -> sample.group(1))
            .toList();
    Path config = Files.writeString(temp.resolve("config"), samples.get(0));
    Path kafka = Files.writeString(temp.resolve("kafka"), samples.get(1));

    List<CommandLine> path = Main.commandLine().parseArgs("recluster").asCommandLineList();
    FallbackSettings.fill(path, Map.of(), config);
    ReclusterCommand command = path.get(1).getCommand();

    assertThat(command.kafka.graph).isEqualTo("places");
    assertThat(command.run.effort).isEqualTo(Effort.HIGH);
    assertThat(SettingsFile.properties(kafka).get("sasl.jaas.config"))
        .endsWith("required username=\"pivotstream\" password=\"secret\";");
  }

  private static String reference() {
    StringBuilder text = new StringBuilder("\n## Commands\n\n| Command | Does |\n| --- | --- |\n");
    Map<String, List<String>> commandsByRow = new LinkedHashMap<>();
    Map<String, CommandLine> commands = Main.commandLine().getSubcommands();
    commands.forEach(
        (name, command) -> {
          CommandSpec spec = command.getCommandSpec();
          text.append(row(name + parameters(spec), spec.usageMessage().description()));
          for (OptionSpec option : spec.options()) {
            String value = option.arity().max() == 0 ? "" : " " + option.paramLabel();
            commandsByRow
                .computeIfAbsent(
                    row(option.longestName() + value, option.description()),
                    row -> new ArrayList<>())
                .add("`" + name + "`");
          }
        });

    Map<List<String>, String> tables = new LinkedHashMap<>();
    tables.put(commands.keySet().stream().map(name -> "`" + name + "`").toList(), "");
    commandsByRow.forEach((row, users) -> tables.merge(users, row, String::concat));
    text.append("\n## Options\n");
    tables.forEach(
        (users, rows) ->
            text.append("\n### ")
                .append(
                    users.size() == commands.size() ? "Every command" : String.join(", ", users))
                .append("\n\n| Option | Meaning |\n| --- | --- |\n")
                .append(rows));
    return text.toString();
  }

  private static String parameters(CommandSpec command) {
    return command.positionalParameters().stream()
        .map(ConfigurationDocTest::label)
        .collect(joining());
  }

  private static String label(ArgSpec parameter) {
    return (parameter.required() ? " %s" : " [%s]").formatted(parameter.paramLabel());
  }

  private static String row(String name, String[] description) {
    String meaning = String.join(" ", description).replaceAll("--[a-z-]+(=\\w+)?", "`$0`");
    return "| `%s` | %s |\n".formatted(name.replace("|", "\\|"), meaning);
  }
}

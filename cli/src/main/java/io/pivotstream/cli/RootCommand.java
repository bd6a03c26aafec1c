package io.pivotstream.cli;

import io.pivotstream.cli.client.LabelsCommand;
import io.pivotstream.cli.client.ReclusterCommand;
import io.pivotstream.cli.client.RulesCommand;
import io.pivotstream.cli.client.SendCommand;
import io.pivotstream.cli.demo.DemoCommand;
import io.pivotstream.cli.files.ClusterCommand;
import io.pivotstream.cli.files.ScoreCommand;
import io.pivotstream.cli.files.TuneCommand;
import io.pivotstream.cli.service.BrokerCommand;
import io.pivotstream.cli.service.ResetCommand;
import io.pivotstream.cli.service.ServeCommand;
import io.pivotstream.cli.service.TopicsCommand;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The list of commands, and the options that all of them take. */
@Command(
    name = "pivotstream",
    description = "Keeps a changing graph clustered, on Kafka Streams.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "  pivotstream demo",
      "  pivotstream cluster pairs.csv --out labels.csv",
      "  pivotstream serve --bootstrap-servers localhost:9092 --every 5m",
      "",
      "An option comes from the command line, else from PIVOTSTREAM_<OPTION>, else",
      "from --config FILE. For a command's options: pivotstream help COMMAND"
    },
    subcommands = {
      DemoCommand.class,
      ClusterCommand.class,
      TuneCommand.class,
      ServeCommand.class,
      BrokerCommand.class,
      SendCommand.class,
      ReclusterCommand.class,
      LabelsCommand.class,
      RulesCommand.class,
      TopicsCommand.class,
      ResetCommand.class,
      ScoreCommand.class,
      CompletionCommand.class,
      HelpCommand.class
    })
public final class RootCommand {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description = "Options to fall back on, one to a line, as in: budget = 256")
  public @Nullable Path config;

  @Option(
      names = {"-v", "--verbose"},
      scope = ScopeType.INHERIT,
      description = "Show Kafka's log, and stack traces.")
  boolean verbose;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  static String version() {
    return Objects.requireNonNullElse(
        RootCommand.class.getPackage().getImplementationVersion(), "(not packaged)");
  }
}

package io.pivotstream.cli;

import io.pivotstream.cli.console.Failure;
import io.pivotstream.cli.console.Terminal;
import io.pivotstream.cli.options.FallbackSettings;
import io.pivotstream.cli.options.OptionValues;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.ParseResult;

/** Runs one command: parses it, fills in its settings, and turns how it ends into an exit code. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    // Java cannot tell which of its streams are terminals, so the launcher says.
    Terminal terminal =
        new Terminal(
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            Integer.getInteger("pivotstream.columns", 0),
            Boolean.getBoolean("pivotstream.keyboard") ? System.in : null);
    Invocation invocation = new Invocation(terminal, System.getenv());
    invocation.takeOverProcess();
    invocation.exit(run(invocation, args));
  }

  static int run(Invocation invocation, String... args) {
    try (invocation) {
      return execute(invocation, commandLine().parseArgs(args));
    } catch (Exception | OutOfMemoryError | LinkageError e) {
      return invocation.report(e);
    }
  }

  public static CommandLine commandLine() {
    CommandLine commandLine = new CommandLine(new RootCommand());
    OptionValues.register(commandLine);
    layOutHelp(commandLine);
    commandLine.getSubcommands().values().forEach(Main::layOutHelp);
    return commandLine.setExpandAtFiles(false).setUsageHelpLongOptionsMaxWidth(24);
  }

  private static void layOutHelp(CommandLine command) {
    UsageMessageSpec help = command.getCommandSpec().usageMessage();
    help.abbreviateSynopsis(true)
        .sortOptions(false)
        .descriptionHeading("%n")
        .parameterListHeading("%n")
        .optionListHeading("%nOptions:%n")
        .commandListHeading("%nCommands:%n")
        .footerHeading(help.footer().length == 0 ? "" : "%nExamples:%n");
  }

  private static int execute(Invocation invocation, ParseResult parsed) throws Exception {
    Terminal terminal = invocation.terminal();
    List<CommandLine> path = parsed.asCommandLineList();
    CommandLine root = path.get(0);
    CommandLine chosen = path.get(path.size() - 1);
    if (path.stream().anyMatch(CommandLine::isUsageHelpRequested)) {
      terminal.result(chosen.getUsageMessage(Ansi.OFF).stripTrailing());
      return 0;
    }
    if (root.isVersionHelpRequested()) {
      terminal.result("pivotstream " + RootCommand.version());
      return 0;
    }
    if (!(chosen.getCommand() instanceof Subcommand subcommand)) {
      terminal.notice(root.getUsageMessage(Ansi.OFF).stripTrailing());
      return Failure.BAD_USAGE;
    }
    RootCommand common = root.getCommand();
    invocation.verbose(common.verbose);
    FallbackSettings.fill(path, invocation.environment(), common.config);
    invocation.verbose(common.verbose);
    subcommand.run(invocation);
    return 0;
  }
}

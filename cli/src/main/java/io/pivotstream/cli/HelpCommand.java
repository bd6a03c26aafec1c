package io.pivotstream.cli;

import io.pivotstream.client.RefusedException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Parameters;

@Command(
    name = "help",
    description = "Show a command's options and examples.",
    footer = "  pivotstream help cluster")
final class HelpCommand implements Subcommand {
  @Parameters(paramLabel = "COMMAND", arity = "0..1", description = "The command to explain.")
  @Nullable String name;

  @Override
  public void run(Invocation invocation) throws IOException {
    CommandLine root = Main.commandLine();
    CommandLine command = name == null ? root : root.getSubcommands().get(name);
    if (command == null) {
      throw new RefusedException("There is no command \"" + name + "\". See pivotstream --help.");
    }
    invocation.terminal().result(command.getUsageMessage(Ansi.OFF).stripTrailing());
  }
}

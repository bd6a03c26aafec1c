package io.pivotstream.cli;

import java.io.IOException;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Print a completion script for bash or zsh.",
    footer = "  source <(pivotstream completion)")
final class CompletionCommand implements Subcommand {
  @Override
  public void run(Invocation invocation) throws IOException {
    invocation.terminal().result(AutoComplete.bash("pivotstream", Main.commandLine()));
  }
}

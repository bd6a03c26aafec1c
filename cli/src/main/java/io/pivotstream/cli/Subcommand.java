package io.pivotstream.cli;

import io.pivotstream.cli.console.Failure;

/** A command whose options have been parsed into its fields. */
public interface Subcommand {
  /** To return is to succeed. {@link Failure} turns what it throws into words and an exit code. */
  void run(Invocation invocation) throws Exception;
}

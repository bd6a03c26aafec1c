package io.pivotstream.cli;

/** A command whose options have been parsed into its fields. */
interface Subcommand {
  /** To return is to succeed. {@link Failure} turns what it throws into words and an exit code. */
  void run(Invocation invocation) throws Exception;
}

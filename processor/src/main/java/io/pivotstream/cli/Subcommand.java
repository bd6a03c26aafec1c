package io.pivotstream.cli;

/** A command whose options have been parsed into its fields. */
interface Subcommand {
  /** Returns the exit code. What it throws is put into words by {@link Failure}. */
  int run(Invocation invocation) throws Exception;
}

package io.pivotstream.benchmarks;

import io.pivotstream.files.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** What {@code benchmarks/run} starts. */
@Command(
    name = "benchmarks/run",
    synopsisSubcommandLabel = "NAME",
    description = "Runs one benchmark. Results go to standard output, progress to standard error.",
    footer = "benchmarks/run NAME --help gives a benchmark's options, --json among them.",
    subcommands = {
      QualityBenchmark.class,
      MatchesBenchmark.class,
      ReviewBenchmark.class,
      UpdatesBenchmark.class,
      LoadBenchmark.class,
      IngestBenchmark.class,
      ScalingBenchmark.class,
      RunBenchmark.class,
      DelayBenchmark.class,
      BulkBenchmark.class,
      CapacityBenchmark.class,
      StateBenchmark.class,
      MemoryBenchmark.class,
      SketchBenchmark.class,
    })
public final class Benchmarks {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  private Benchmarks() {}

  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Benchmarks())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(Benchmarks::refuse);
  }

  /** A bad option or file gets one line, and any other failure its stack trace. */
  private static int refuse(Exception failure, CommandLine command, ParseResult parsed)
      throws Exception {
    if (failure instanceof UsageException || failure instanceof InputException) {
      command.getErr().println(failure.getMessage());
      return ExitCode.USAGE;
    }
    throw failure;
  }
}

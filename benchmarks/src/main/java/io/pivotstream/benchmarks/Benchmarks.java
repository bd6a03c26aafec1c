package io.pivotstream.benchmarks;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** What {@code benchmarks/run} starts. */
@Command(
    name = "benchmarks/run",
    synopsisSubcommandLabel = "NAME",
    description = "Runs one benchmark. Results go to standard output, progress to standard error.",
    subcommands = {
      QualityBenchmark.class,
      IngestBenchmark.class,
      ScalingBenchmark.class,
      RunBenchmark.class,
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
    System.exit(
        new CommandLine(new Benchmarks()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }
}

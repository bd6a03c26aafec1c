package io.pivotstream.benchmarks;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Shows how the costs of {@link SketchOperations} grow with the capacity. */
@Command(name = "sketch", description = "Times a sketch's update and decode at three capacities.")
final class SketchBenchmark implements Callable<Integer> {
  private static final int[] CAPACITIES = {128, 1024, 8192};
  private static final int REPEATS = 5;

  @Mixin Report report = new Report();

  @Override
  public Integer call() throws RunnerException {
    Map<Integer, Measurement> update = measure("update", capacity -> capacity);
    Map<Integer, Measurement> decode = measure("decode", capacity -> 1e6);
    Map<Integer, Measurement> small =
        measure("smallUpdate", capacity -> SketchOperations.SMALL_BATCH);
    addWithRatios("updateNanos", "updateRatio", update);
    addWithRatios("decodeMillis", "decodeRatio", decode);
    addWithRatios("smallUpdateNanos", "smallUpdateRatio", small);
    report.note("update: per change, in a batch as large as the capacity, a tenth removals.");
    report.note("decode: a sketch with as many neighbours as its capacity, checks included.");
    report.note("smallUpdate: per change, in a batch of " + SketchOperations.SMALL_BATCH + ".");
    report.note("Each includes reading and writing the state. Ratios are to the first row.");
    report.print("capacity");
    return 0;
  }

  private void addWithRatios(String column, String ratioColumn, Map<Integer, Measurement> results) {
    double first = results.values().iterator().next().median();
    results.forEach(
        (capacity, measurement) -> {
          report.add(capacity.toString(), column, measurement);
          report.add(capacity.toString(), ratioColumn, measurement.median() / first);
        });
  }

  /** Times an operation at each capacity, in nanoseconds over the divisor for that capacity. */
  private static Map<Integer, Measurement> measure(String operation, IntToDoubleFunction divisor)
      throws RunnerException {
    Map<Integer, Measurement> results = new LinkedHashMap<>();
    for (int capacity : CAPACITIES) {
      System.err.println("Timing " + operation + " at capacity " + capacity);
      RunResult result = new Runner(options(operation, capacity)).runSingle();
      double[] repeats =
          result.getAggregatedResult().getIterationResults().stream()
              .mapToDouble(repeat -> repeat.getPrimaryResult().getScore())
              .map(nanos -> nanos / divisor.applyAsDouble(capacity))
              .toArray();
      results.put(capacity, Measurement.of(repeats));
    }
    return results;
  }

  private static Options options(String operation, int capacity) {
    return new OptionsBuilder()
        .include(Pattern.quote(SketchOperations.class.getName() + "." + operation) + "$")
        .param("capacity", Integer.toString(capacity))
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(1)
        .warmupIterations(2)
        .warmupTime(TimeValue.seconds(1))
        .measurementIterations(REPEATS)
        .measurementTime(TimeValue.milliseconds(700))
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT)
        .build();
  }
}

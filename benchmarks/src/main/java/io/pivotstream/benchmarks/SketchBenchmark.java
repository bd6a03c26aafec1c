package io.pivotstream.benchmarks;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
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
  private static final int REPEATS = 9;

  @Mixin Report report = new Report();

  @Override
  public Integer call() throws Exception {
    compare("update", "Nanos", capacity -> capacity);
    compare("decode", "Millis", capacity -> 1e6);
    compare("smallUpdate", "Nanos", capacity -> SketchOperations.SMALL_BATCH);
    report.note("update: per change, in a batch as large as the capacity, a tenth removals.");
    report.note("decode: a sketch with as many neighbours as its capacity, checks included.");
    report.note("smallUpdate: per change, in a batch of " + SketchOperations.SMALL_BATCH + ".");
    report.note("Each includes reading and writing the state. Ratios are to the first row.");
    report.print("capacity");
    return 0;
  }

  /** Reports an operation at each capacity, in nanoseconds over the divisor for that capacity. */
  private void compare(String operation, String unit, IntToDoubleFunction divisor)
      throws Exception {
    System.err.println("Timing " + operation + unit + " at each capacity");
    Map<String, Callable<Double>> contenders = new LinkedHashMap<>();
    for (int capacity : CAPACITIES) {
      contenders.put(
          Integer.toString(capacity),
          () -> nanos(operation, capacity) / divisor.applyAsDouble(capacity));
    }
    Map<String, Measurement> results = Measurement.inTurn(REPEATS, contenders);
    double first = results.values().iterator().next().median();
    results.forEach(
        (capacity, measurement) -> {
          report.add(capacity, operation + unit, measurement);
          report.add(capacity, operation + "Ratio", measurement.median() / first);
        });
  }

  /**
   * JMH does not fork here. That lets the capacities take turns, and has them share one compiled
   * copy of the code, as the vertices in a service do.
   */
  private static double nanos(String operation, int capacity) throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(Pattern.quote(SketchOperations.class.getName() + "." + operation) + "$")
            .param("capacity", Integer.toString(capacity))
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(0)
            .warmupIterations(0)
            .measurementIterations(1)
            .measurementTime(TimeValue.milliseconds(500))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    return new Runner(options).runSingle().getPrimaryResult().getScore();
  }
}

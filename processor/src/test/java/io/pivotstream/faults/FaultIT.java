package io.pivotstream.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.faults.Series.Fault;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills, pauses, adds and wipes real instances and kills their broker, then has an {@link Audit}
 * check what they published. By default each kind of fault strikes once; {@code -Dfaults.count=112}
 * tries each in each phase, on four graphs. {@code -Dfaults.seed} sets every choice but the
 * system's timing, and {@code -Dfaults.jvm} adds JVM options. A failure keeps every process's log.
 */
@DisabledOnOs(OS.WINDOWS)
class FaultIT {
  private static final long SEED = Long.getLong("faults.seed", 1);
  private static final int COUNT = Integer.getInteger("faults.count", Fault.values().length);
  private static final int PER_GRAPH = Fault.values().length * Moment.AIMS.size();

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  @Test
  void everyRunIsWholeAndRightWhateverFails() throws Exception {
    report("Logs are in %s", directory);
    Map<Moment, Integer> landed = new EnumMap<>(Moment.class);
    long abortedLabels = 0;
    try (Signals signals = new Signals();
        Broker broker = new Broker(directory)) {
      broker.start();
      for (int done = 0; done < COUNT; done += PER_GRAPH) {
        long seed = SEED + done / PER_GRAPH;
        List<Object> options =
            List.of("--standby-replicas", seed & 1, "--edges", (seed & 2) == 0 ? "counted" : "set");
        try (Series series = new Series(directory, broker, signals, seed, options)) {
          series.start();
          inject(series, new Random(seed), Math.min(PER_GRAPH, COUNT - done), landed);
          Series.Tally tally = series.finish();
          report("Seed %d with %s passed: %s", seed, options, tally);
          assertThat(tally.succeeded()).isEqualTo(tally.commands());
          abortedLabels += tally.abortedLabels();
        }
      }
    }
    report("Faults by the phase that they struck: %s", landed);
    assertThat(landed.keySet()).containsAll(Moment.AIMS);
    assertThat(abortedLabels).as("labels of runs that were broken off").isPositive();
  }

  /** The two lists' lengths share no factor, so going round both meets every pair once. */
  private static void inject(Series series, Random random, int count, Map<Moment, Integer> landed)
      throws Exception {
    List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(order, random);
    for (int index : order) {
      Fault fault = Fault.values()[index % Fault.values().length];
      Moment moment = series.inject(fault, Moment.AIMS.get(index % Moment.AIMS.size()));
      landed.merge(moment, 1, Integer::sum);
      report("%s during %s", fault, moment);
    }
  }

  private static void report(String format, Object... values) {
    System.err.printf("%tT %s%n", LocalTime.now(), format.formatted(values));
  }
}

package io.pivotstream.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Strikes real instances and brokers with each {@link Fault}, then has an {@link Audit} check what
 * they published. "The fault test" in docs/operations.md lists the {@code faults.*} properties. A
 * failure keeps every process's log.
 */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class FaultIT {
  private static final long SEED = Long.getLong("faults.seed", 1);
  private static final int BROKERS = Integer.getInteger("faults.brokers", 1);
  private static final Pattern ONLY = Pattern.compile(System.getProperty("faults.only", ""));

  private static final boolean CONTINUOUS = Boolean.getBoolean("faults.continuous");

  /** Counted and set, with and without standby replicas. */
  private static final int KINDS_OF_GRAPH = 4;

  private record Strike(Fault fault, Moment aim) {}

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  private final Map<Fault, Integer> struck = new EnumMap<>(Fault.class);
  private final Map<Moment, Integer> landed = new EnumMap<>(Moment.class);

  @Test
  void everyRunIsWholeAndRightWhateverFails() throws Exception {
    List<Fault> kinds =
        Fault.on(BROKERS).stream().filter(fault -> ONLY.matcher(fault.name()).find()).toList();
    assertThat(kinds).as("faults among %s that match faults.only", Fault.on(BROKERS)).isNotEmpty();
    List<Strike> plan = plan(kinds, Integer.getInteger("faults.count", kinds.size()));
    assertThat(plan).as("faults that faults.count asks for").isNotEmpty();
    int graphs = Math.min(KINDS_OF_GRAPH, (plan.size() + kinds.size() - 1) / kinds.size());

    report("Logs are in %s", directory);
    Series.Tally total = new Series.Tally(0, 0, 0, 0);
    try (Signals signals = new Signals();
        Cluster cluster = new Cluster(directory, BROKERS)) {
      cluster.start();
      for (int graph = 0; graph < graphs; graph++) {
        List<Strike> share =
            plan.subList(plan.size() * graph / graphs, plan.size() * (graph + 1) / graphs);
        total = total.plus(strikeOneGraph(cluster, signals, SEED + graph, share));
      }
    }
    report("%d faults, on %d graphs and %d brokers: %s", plan.size(), graphs, BROKERS, total);
    struck.forEach((fault, count) -> report("%4d %s", count, fault));
    report("Faults by the phase that they struck: %s", landed);

    assertThat(landed.keySet()).containsAll(plan.stream().map(Strike::aim).toList());
    if (plan.contains(new Strike(Fault.KILL_COORDINATOR, Moment.PUBLISH))) {
      assertThat(total.abortedLabels()).as("labels of runs that were broken off").isPositive();
    }
  }

  /** Goes round the kinds, and aims each at the next phase in each round, so every pair is met. */
  private static List<Strike> plan(List<Fault> kinds, int count) {
    List<Moment> aims = CONTINUOUS ? Moment.CONTINUOUS_AIMS : Moment.AIMS;
    List<Strike> plan = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      int kind = index % kinds.size();
      int round = index / kinds.size();
      plan.add(new Strike(kinds.get(kind), aims.get((kind + round) % aims.size())));
    }
    return plan;
  }

  private Series.Tally strikeOneGraph(
      Cluster cluster, Signals signals, long seed, List<Strike> strikes) throws Exception {
    List<Object> options =
        CONTINUOUS
            ? List.of("--standby-replicas", seed & 1, "--continuous", "--weighted")
            : List.of(
                "--standby-replicas", seed & 1, "--edges", (seed & 2) == 0 ? "counted" : "set");
    List<Strike> order = new ArrayList<>(strikes);
    Collections.shuffle(order, new Random(seed));
    try (Series series = new Series(directory, cluster, signals, seed, options)) {
      series.start();
      report("Seed %d with %s has started", seed, options);
      for (Strike strike : order) {
        Moment moment = series.inject(strike.fault(), strike.aim());
        struck.merge(strike.fault(), 1, Integer::sum);
        landed.merge(moment, 1, Integer::sum);
        report("%s during %s", strike.fault(), moment);
      }
      Series.Tally tally = series.finish();
      assertThat(tally.succeeded()).as("runs that succeeded").isEqualTo(tally.runs());
      report("Seed %d has passed: %s", seed, tally);
      return tally;
    }
  }

  private static void report(String format, Object... values) {
    System.err.printf("%tT %s%n", LocalTime.now(), format.formatted(values));
  }
}

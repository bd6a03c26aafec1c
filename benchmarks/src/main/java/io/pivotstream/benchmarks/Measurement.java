package io.pivotstream.benchmarks;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;

/** The median of several repeats, with the lowest and the highest. */
public record Measurement(double median, double lowest, double highest) {
  /** A median of fewer says nothing about noise. */
  public static final int MIN_REPEATS = 3;

  public static Measurement of(double... repeats) {
    requireEnough(repeats.length);
    double[] sorted = repeats.clone();
    Arrays.sort(sorted);
    int last = sorted.length - 1;
    double median = (sorted[last / 2] + sorted[(last + 1) / 2]) / 2;
    return new Measurement(median, sorted[0], sorted[last]);
  }

  /**
   * Runs each contender once to warm it up, and then all of them in turn, so that a machine whose
   * speed drifts treats them alike.
   *
   * @param contenders by name; a call does one repeat and returns its figure
   * @return their measurements, in the same order
   */
  public static Map<String, Measurement> inTurn(
      int repeats, Map<String, Callable<Double>> contenders) throws Exception {
    requireEnough(repeats);
    List<Map.Entry<String, Callable<Double>>> entries = List.copyOf(contenders.entrySet());
    double[][] figures = new double[entries.size()][repeats];
    for (int repeat = -1; repeat < repeats; repeat++) {
      for (int i = 0; i < entries.size(); i++) {
        double figure = entries.get(i).getValue().call();
        String round = repeat < 0 ? "warm-up" : "repeat " + (repeat + 1);
        System.err.println(entries.get(i).getKey() + ", " + round + ": " + Report.format(figure));
        if (repeat >= 0) {
          figures[i][repeat] = figure;
        }
      }
    }
    Map<String, Measurement> measurements = new LinkedHashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      measurements.put(entries.get(i).getKey(), of(figures[i]));
    }
    return measurements;
  }

  /** A contender for {@link #inTurn} whose warm-up is a shorter piece of work than its repeats. */
  static Callable<Double> warmedBy(Callable<Double> warmUp, Callable<Double> repeat) {
    AtomicBoolean warm = new AtomicBoolean();
    return () -> (warm.getAndSet(true) ? repeat : warmUp).call();
  }

  static void requireEnough(int repeats) {
    if (repeats < MIN_REPEATS) {
      throw new UsageException(
          "A measurement needs at least " + MIN_REPEATS + " repeats, not " + repeats + ".");
    }
  }

  /** Half the range, as a fraction of the median. */
  public double spread() {
    return highest == lowest ? 0 : (highest - lowest) / 2 / Math.abs(median);
  }
}

package io.pivotstream.sketch;

import static io.pivotstream.sketch.NaiveField.big;
import static io.pivotstream.sketch.NaiveField.element;

import io.pivotstream.sketch.Recovery.Miscount;
import java.math.BigInteger;
import java.util.List;
import java.util.TreeMap;

/** A neighbourhood as a sorted map, which shares no code with {@link Neighbourhood}. */
final class NaiveNeighbourhood {
  private final TreeMap<Long, Long> counts = new TreeMap<>();

  void change(long fingerprint, long by) {
    counts.merge(fingerprint, by, (a, b) -> a + b == 0 ? null : a + b);
  }

  int entries() {
    return counts.size();
  }

  long net() {
    return counts.values().stream().mapToLong(count -> count).sum();
  }

  long positive() {
    return counts.values().stream().mapToLong(count -> Math.max(0, count)).sum();
  }

  long[] neighbours() {
    return counts.keySet().stream().filter(f -> counts.get(f) > 0).mapToLong(f -> f).toArray();
  }

  List<Miscount> miscounts() {
    return counts.entrySet().stream()
        .filter(entry -> entry.getValue() != 1)
        .map(entry -> new Miscount(entry.getKey(), entry.getValue()))
        .toList();
  }

  long hash() {
    return element(
        counts.entrySet().stream()
            .map(entry -> big(entry.getKey()).multiply(BigInteger.valueOf(entry.getValue())))
            .reduce(BigInteger.ZERO, BigInteger::add));
  }

  /** The first terms of ∏ (1 − f · x)^count, one factor at a time. */
  long[] series(int length) {
    long[] series = new long[length];
    series[0] = 1;
    counts.forEach(
        (f, count) -> {
          for (long left = count; left > 0; left--) {
            for (int i = length - 1; i > 0; i--) {
              series[i] = element(big(series[i]).subtract(big(f).multiply(big(series[i - 1]))));
            }
          }
          for (long left = count; left < 0; left++) {
            for (int i = 1; i < length; i++) {
              series[i] = element(big(series[i]).add(big(f).multiply(big(series[i - 1]))));
            }
          }
        });
    return series;
  }
}

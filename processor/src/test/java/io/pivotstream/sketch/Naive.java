package io.pivotstream.sketch;

import io.pivotstream.sketch.Recovery.Miscount;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** A neighbourhood as a sorted map, with the field in BigInteger. It shares no code with main. */
final class Naive {
  static final BigInteger P =
      BigInteger.TWO.pow(64).subtract(BigInteger.TWO.pow(32)).add(BigInteger.ONE);

  /** Makes every vertex interesting, so that a recovery shows all that is known. */
  static final Ranking EVERYONE = new Ranking(1, Budget.UNLIMITED, 1);

  private final TreeMap<Long, Long> counts = new TreeMap<>();

  static BigInteger big(long unsigned) {
    return BigInteger.valueOf(unsigned >>> 1).shiftLeft(1).add(BigInteger.valueOf(unsigned & 1));
  }

  static long element(BigInteger value) {
    return value.mod(P).longValue();
  }

  static long[] fingerprints(SplittableRandom random, int count) {
    return random.longs().filter(f -> f > 0 || f < -(1L << 32)).limit(count).toArray();
  }

  static void apply(Neighbourhood vertex, long[] added, long[] removed) {
    vertex.apply(added.clone(), added.length, removed.clone(), removed.length);
  }

  static void add(Neighbourhood vertex, long... added) {
    apply(vertex, added, new long[0]);
  }

  static void remove(Neighbourhood vertex, long... removed) {
    apply(vertex, new long[0], removed);
  }

  static byte[] bytes(Neighbourhood vertex) {
    ByteBuffer buffer = ByteBuffer.allocate(vertex.byteSize());
    vertex.write(buffer);
    if (buffer.hasRemaining()) {
      throw new AssertionError("byteSize() is " + buffer.remaining() + " more than was written");
    }
    return buffer.array();
  }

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

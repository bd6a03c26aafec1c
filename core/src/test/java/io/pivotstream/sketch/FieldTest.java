package io.pivotstream.sketch;

import static io.pivotstream.sketch.NaiveField.P;
import static io.pivotstream.sketch.NaiveField.big;
import static io.pivotstream.sketch.NaiveField.element;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class FieldTest {
  /** Random elements almost never reach the carries, so these sit on every boundary. */
  private static final long[] ELEMENTS =
      LongStream.concat(
              LongStream.of(0, 1L << 16, 1L << 31, 1L << 32, 1L << 33, 1L << 48, 1L << 62, 1L << 63)
                  .flatMap(x -> LongStream.of(x, -x, Field.ORDER - x))
                  .flatMap(x -> LongStream.rangeClosed(-2, 2).map(offset -> x + offset)),
              new SplittableRandom(1).longs(50))
          .filter(x -> big(x).compareTo(P) < 0)
          .distinct()
          .toArray();

  @Test
  void arithmeticMatchesBigInteger() {
    for (long a : ELEMENTS) {
      for (long b : ELEMENTS) {
        assertEquals(element(big(a).add(big(b))), Field.add(a, b));
        assertEquals(element(big(a).subtract(big(b))), Field.subtract(a, b));
        assertEquals(element(big(a).multiply(big(b))), Field.multiply(a, b));
      }
      assertEquals(element(big(a).modPow(big(-5), P)), Field.power(a, -5));
      assertEquals(a, element(BigInteger.valueOf(Field.signed(a))));
      assertEquals(element(BigInteger.valueOf(a)), Field.of(a));
      if (a != 0) {
        assertEquals(element(big(a).modInverse(P)), Field.inverse(a));
      }
    }
  }

  @Test
  void longSumsOfExtremeValuesDoNotOverflow() {
    int length = 67;
    long[] as = new long[length];
    long[] bs = new long[length];
    for (long a : ELEMENTS) {
      BigInteger total = big(a).multiply(BigInteger.valueOf(length));
      Arrays.fill(as, a);
      assertEquals(element(total), Field.sum(as));
      for (long b : ELEMENTS) {
        Arrays.fill(bs, Field.signed(b));
        assertEquals(
            element(total.multiply(big(b))),
            Field.convolve(Field.signed(as, length), bs, 0, length, length - 1));
      }
    }
  }

  @Test
  void theTransformsTwoPartNumbersJoinAcrossEveryWrap() {
    long[] parts =
        LongStream.of(0, 1L << 31, 1L << 32, 3L << 31, (1L << 50) + (1L << 31), 1L << 52)
            .flatMap(x -> LongStream.rangeClosed(x - 2, x + 2))
            .flatMap(x -> LongStream.of(x, -x))
            .toArray();
    for (long upper : parts) {
      for (long lower : parts) {
        BigInteger whole = BigInteger.valueOf(upper).shiftLeft(32).add(BigInteger.valueOf(lower));
        assertEquals(element(whole), Field.of(Ntt.join(upper, lower)));
      }
    }
  }

  @Test
  void rootsOfUnityHaveTheirFullOrder() {
    for (int log = 1; log <= 32; log++) {
      BigInteger halfway = big(Field.rootOfUnity(log)).modPow(BigInteger.TWO.pow(log - 1), P);
      assertEquals(P.subtract(BigInteger.ONE), halfway);
    }
  }
}

package io.pivotstream.sketch;

import java.math.BigInteger;

/** The field in BigInteger. It shares no code with {@link Field}. */
final class NaiveField {
  static final BigInteger P =
      BigInteger.TWO.pow(64).subtract(BigInteger.TWO.pow(32)).add(BigInteger.ONE);

  private NaiveField() {}

  static BigInteger big(long unsigned) {
    return BigInteger.valueOf(unsigned >>> 1).shiftLeft(1).add(BigInteger.valueOf(unsigned & 1));
  }

  static long element(BigInteger value) {
    return value.mod(P).longValue();
  }
}

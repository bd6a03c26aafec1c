package io.pivotstream.sketch;

/**
 * Arithmetic modulo the prime 2⁶⁴ − 2³² + 1, on unsigned longs below it.
 *
 * <p>Here 2⁶⁴ = 2³² − 1 and 2⁹⁶ = −1, so reducing takes only shifts and additions. A carry that
 * happens half the time is computed with masks, since no processor could predict its branch.
 */
final class Field {
  static final long ORDER = 0xFFFF_FFFF_0000_0001L;

  /** Generates the multiplicative group. */
  private static final long GENERATOR = 7;

  /** 2⁶⁴ in the field, and also the mask of a long's lower half. */
  private static final long WRAP = 0xFFFF_FFFFL;

  private Field() {}

  static boolean contains(long value) {
    return Long.compareUnsigned(value, ORDER) < 0;
  }

  /** The element that a signed whole number stands for. */
  static long of(long signed) {
    return signed + ((signed >> 63) & ORDER);
  }

  /** A signed whole number that stands for the element, as {@link #convolve} wants it. */
  static long signed(long element) {
    return element - ((element >> 63) & ORDER);
  }

  /** The first {@code length} elements as signed whole numbers. */
  static long[] signed(long[] elements, int length) {
    long[] signed = new long[length];
    for (int i = 0; i < length; i++) {
      signed[i] = signed(elements[i]);
    }
    return signed;
  }

  static long add(long a, long b) {
    return subtract(a, ORDER - b);
  }

  static long subtract(long a, long b) {
    long difference = a - b;
    long borrow = (difference ^ ((a ^ b) & (b ^ difference))) >> 63;
    return difference - (borrow >>> 32);
  }

  static long negate(long a) {
    return subtract(0, a);
  }

  static long multiply(long a, long b) {
    long low = a * b;
    long high = Math.multiplyHigh(a, b) + ((a >> 63) & b) + ((b >> 63) & a);
    long top = high >>> 32;
    long rest = low - top;
    if (low >>> 32 == 0 && low < top) { // One time in 2³², so here a branch is cheapest.
      rest += ORDER;
    }
    // The rest may exceed the order, but this takes at least 2³² off it or borrows.
    return subtract(rest, ORDER - (high << 32) + (high & WRAP));
  }

  /** The exponent is unsigned. */
  static long power(long base, long exponent) {
    long result = 1;
    long square = base;
    for (long rest = exponent; rest != 0; rest >>>= 1) {
      if ((rest & 1) != 0) {
        result = multiply(result, square);
      }
      square = multiply(square, square);
    }
    return result;
  }

  static long inverse(long a) {
    return power(a, ORDER - 2);
  }

  /** The inverse of a power of two. */
  static long inverseOfPowerOfTwo(int value) {
    return ORDER - ((ORDER - 1) >>> Integer.numberOfTrailingZeros(value));
  }

  /** An element whose order is 2 to the given power, which is at most 32. */
  static long rootOfUnity(int log) {
    return power(GENERATOR, (ORDER - 1) >>> log);
  }

  /** The sum of fewer than 2³⁰ elements, reduced once. */
  static long sum(long[] elements) {
    long upper = 0;
    long lower = 0;
    for (long element : elements) {
      upper += element >>> 32;
      lower += element & WRAP;
    }
    return join(upper, lower);
  }

  /**
   * The sum of a[i] · b[total − i] for i from {@code from} up to but not including {@code to}, for
   * arrays of {@link #signed} numbers. It adds the 128-bit products as they are and reduces once,
   * which makes a term several times cheaper than {@link #multiply}.
   */
  static long convolve(long[] a, long[] b, int from, int to, int total) {
    long lows = 0;
    long lowTops = 0;
    long highs = 0;
    long highTops = 0;
    for (int i = from; i < to; i++) {
      long x = a[i];
      long y = b[total - i];
      long low = x * y;
      long high = Math.multiplyHigh(x, y);
      lows += low;
      lowTops += low >>> 32;
      highs += high;
      highTops += high >> 32;
    }
    // The whole sums have wrapped, but less their top halves they are exact.
    long lowBottoms = lows - (lowTops << 32);
    long highBottoms = highs - (highTops << 32);
    return join(lowTops + highBottoms, lowBottoms - highBottoms - highTops);
  }

  /** The element upper · 2³² + lower, for upper in [0, 2⁶²) and lower within ±2⁶². */
  private static long join(long upper, long lower) {
    return add(upper << 32, of(lower + (upper >>> 32) * WRAP));
  }
}

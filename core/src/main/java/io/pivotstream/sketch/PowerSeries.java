package io.pivotstream.sketch;

import java.util.Arrays;

/**
 * Power series over the {@link Field}, as arrays of coefficients from the constant up. Terms past
 * the end of an array are zero. No method changes its arguments.
 *
 * <p>Each operation counts what the schoolbook method and the {@link Ntt} would cost, and takes the
 * cheaper.
 */
final class PowerSeries {
  /** What starting and reducing one {@link Field#convolve} costs, in its terms. Measured. */
  private static final int COEFFICIENT_COST = 12;

  /** No transform beats the schoolbook method on a factor this short. */
  private static final int SHORT = 32;

  private PowerSeries() {}

  /** The product, cut off after {@code limit} terms if it is longer. */
  static long[] multiply(long[] a, long[] b, int limit) {
    if (a.length < b.length) {
      return multiply(b, a, limit);
    }
    int longer = Math.min(a.length, limit);
    int shorter = Math.min(b.length, limit);
    int whole = longer + shorter - 1;
    int length = Math.min(whole, limit);
    if (shorter <= SHORT) {
      return multiplyDirectly(a, longer, b, shorter, length);
    }

    long dropped = (long) whole - length;
    long schoolbook = (long) longer * shorter - dropped * dropped / 2;
    int size = Ntt.sizeFor(whole);
    int overhang = whole - size / 2;
    long padded = 3 * Ntt.cost(size);
    long wrapped =
        overhang >= shorter
            ? Long.MAX_VALUE
            : 3 * Ntt.cost(size / 2)
                + Math.min((long) overhang * overhang / 2, 3 * Ntt.cost(Ntt.sizeFor(2 * overhang)));
    int blockSize = Ntt.sizeFor(3 * shorter);
    int blocks = (longer - 1) / (blockSize - shorter + 1) + 1;
    long blocked = (2L * blocks + 1) * Ntt.cost(blockSize);

    long best = Math.min(padded, Math.min(wrapped, blocked));
    if (schoolbook + (long) COEFFICIENT_COST * length <= best) {
      return multiplyDirectly(a, longer, b, shorter, length);
    }
    if (best == wrapped) {
      return multiplyWrapped(a, longer, b, shorter, length);
    }
    return multiplyInBlocks(
        a, longer, Ntt.spectrum(b, shorter, best == padded ? size : blockSize), shorter, length);
  }

  private static long[] multiplyDirectly(long[] a, int longer, long[] b, int shorter, int length) {
    long[] signedA = Field.signed(a, longer);
    long[] signedB = Field.signed(b, shorter);
    long[] product = new long[length];
    for (int k = 0; k < length; k++) {
      product[k] =
          Field.convolve(
              signedB, signedA, Math.max(0, k - longer + 1), Math.min(k + 1, shorter), k);
    }
    return product;
  }

  /**
   * For a product a little longer than a power of two: lets its top wrap around, works the top out
   * separately, and takes it off again.
   */
  private static long[] multiplyWrapped(long[] a, int longer, long[] b, int shorter, int length) {
    int whole = longer + shorter - 1;
    int size = Ntt.sizeFor(whole) / 2;
    int overhang = whole - size;
    long[] top = multiply(top(a, longer, overhang), top(b, shorter, overhang), overhang);
    long[] product = Arrays.copyOf(Ntt.multiply(a, longer, Ntt.spectrum(b, shorter, size)), length);
    for (int i = 0; i < overhang; i++) {
      long coefficient = top[overhang - 1 - i];
      product[i] = Field.subtract(product[i], coefficient);
      if (size + i < length) {
        product[size + i] = coefficient;
      }
    }
    return product;
  }

  /** The last {@code count} of the first {@code length} coefficients, highest first. */
  private static long[] top(long[] series, int length, int count) {
    long[] top = new long[count];
    for (int i = 0; i < count; i++) {
      top[i] = series[length - 1 - i];
    }
    return top;
  }

  /** Cuts {@code a} into the longest blocks whose products fit the spectrum, and adds them up. */
  private static long[] multiplyInBlocks(
      long[] a, int longer, long[] spectrum, int shorter, int length) {
    long[] product = new long[length];
    int step = spectrum.length - shorter + 1;
    for (int from = 0; from < longer; from += step) {
      long[] block = Arrays.copyOfRange(a, from, Math.min(from + step, longer));
      long[] part = Ntt.multiply(block, block.length, spectrum);
      for (int i = Math.min(part.length, length - from) - 1; i >= 0; i--) {
        product[from + i] = Field.add(product[from + i], part[i]);
      }
    }
    return product;
  }

  /** The first {@code length} terms of a quotient. The divisor's constant term must be 1. */
  static long[] divide(long[] dividend, long[] divisor, int length) {
    long[] quotient = Arrays.copyOf(dividend, length);
    int degree = Math.min(divisor.length, length) - 1;
    int block = Math.min(Ntt.sizeFor(degree), Ntt.sizeFor(length) / 4);
    long schoolbook = (long) length * degree - (long) degree * degree / 2;
    if (degree <= SHORT
        || schoolbook <= (4L * length / block + 4) * Ntt.cost(Ntt.sizeFor(block + degree))) {
      divideDirectly(quotient, Field.signed(divisor, degree + 1));
    } else {
      divideInBlocks(quotient, divisor, degree, block);
    }
    return quotient;
  }

  private static void divideDirectly(long[] series, long[] signedDivisor) {
    long[] signedQuotient = new long[series.length];
    for (int k = 0; k < series.length; k++) {
      int from = Math.max(0, k - signedDivisor.length + 1);
      series[k] =
          Field.subtract(series[k], Field.convolve(signedQuotient, signedDivisor, from, k, k));
      signedQuotient[k] = Field.signed(series[k]);
    }
  }

  /** Long division whose digits are blocks, each found with the divisor's reciprocal. */
  private static void divideInBlocks(long[] series, long[] divisor, int degree, int block) {
    long[] reciprocal = Ntt.spectrum(divide(new long[] {1}, divisor, block), block, 2 * block);
    // The low block of digit × divisor is known, so the top of that product may wrap onto it.
    long[] spectrum = Ntt.spectrum(divisor, degree + 1, Ntt.sizeFor(Math.max(block, degree)));
    for (int from = 0; from < series.length; from += block) {
      int width = Math.min(block, series.length - from);
      long[] known = Arrays.copyOfRange(series, from, from + width);
      long[] digit = Ntt.multiply(known, width, reciprocal);
      System.arraycopy(digit, 0, series, from, width);
      int end = Math.min(block + degree, series.length - from);
      if (end > block) {
        long[] product = Ntt.multiply(digit, block, spectrum);
        for (int i = block; i < end; i++) {
          int at = i & (spectrum.length - 1);
          long term = at < block ? Field.subtract(product[at], known[at]) : product[at];
          series[from + i] = Field.subtract(series[from + i], term);
        }
      }
    }
  }
}

package io.pivotstream.sketch;

import java.util.Arrays;

/**
 * Products of many factors (1 − root · x), as {@link PowerSeries}. The arguments stay as they are.
 */
final class LinearFactors {
  /** The most factors that are applied to a whole series one by one. */
  private static final int FEW = 2;

  /** The most factors in a leaf of the product tree. */
  private static final int LEAF = 16;

  /** Subtrees above this many factors are multiplied as values at the roots of unity. */
  private static final int EVALUATED = 64;

  private LinearFactors() {}

  /** The series times the factors of the first {@code count} roots, at the same length. */
  static long[] multiply(long[] series, long[] roots, int count) {
    if (count > FEW) {
      return PowerSeries.multiply(series, product(roots, 0, count, series.length), series.length);
    }
    long[] product = count == 0 ? series : series.clone();
    for (int i = 0; i < count; i++) {
      multiplyByOne(product, product.length, roots[i]);
    }
    return product;
  }

  /** Undoes {@link #multiply}. */
  static long[] divide(long[] series, long[] roots, int count) {
    if (count > FEW) {
      return PowerSeries.divide(series, product(roots, 0, count, series.length), series.length);
    }
    long[] quotient = count == 0 ? series : series.clone();
    for (int i = 0; i < count; i++) {
      long term = quotient[0];
      for (int k = 1; k < quotient.length; k++) {
        term = Field.add(quotient[k], Field.multiply(term, roots[i]));
        quotient[k] = term;
      }
    }
    return quotient;
  }

  /** At most {@code limit} terms of the product over a range of roots, by a product tree. */
  static long[] product(long[] roots, int from, int to, int limit) {
    int count = to - from;
    if (count <= LEAF) {
      long[] product = new long[Math.min(count + 1, limit)];
      product[0] = 1;
      for (int done = 0; done < count; done++) {
        multiplyByOne(product, Math.min(done + 2, product.length), roots[from + done]);
      }
      return product;
    }
    if (count > 2 * EVALUATED && count < limit && Integer.bitCount(count) == 1) {
      return coefficients(values(roots, from, count));
    }
    // A left side of 2ᵏ roots fills its transforms exactly, all the way down.
    int middle = from + Integer.highestOneBit(count - 1);
    return PowerSeries.multiply(
        product(roots, from, middle, limit), product(roots, middle, to, limit), limit);
  }

  private static void multiplyByOne(long[] series, int length, long root) {
    for (int k = length - 1; k > 0; k--) {
      series[k] = Field.subtract(series[k], Field.multiply(series[k - 1], root));
    }
  }

  /** The product of 2ᵏ factors, at the 2ᵏ-th roots of unity. */
  private static long[] values(long[] roots, int from, int count) {
    long[] values = doubledValues(roots, from, count / 2);
    long[] others = doubledValues(roots, from + count / 2, count / 2);
    for (int i = 0; i < count; i++) {
      values[i] = Field.multiply(values[i], others[i]);
    }
    return values;
  }

  /** The same at twice as many points. Half of them are known, which saves a third of the tree. */
  private static long[] doubledValues(long[] roots, int from, int count) {
    if (count <= EVALUATED) {
      long[] values = Arrays.copyOf(product(roots, from, from + count, count + 1), 2 * count);
      Ntt.forward(values);
      return values;
    }
    long[] known = values(roots, from, count);
    long[] values = Arrays.copyOf(known, 2 * count);
    long[] product = coefficients(known);
    System.arraycopy(product, 0, values, count, count);
    values[count] = Field.subtract(1, product[count]);
    Ntt.forwardUpperHalf(values);
    return values;
  }

  /** Uses up the values. The top term has wrapped onto the constant, which is known to be 1. */
  private static long[] coefficients(long[] values) {
    Ntt.inverse(values);
    long[] product = Arrays.copyOf(values, values.length + 1);
    product[values.length] = Field.subtract(values[0], 1);
    product[0] = 1;
    return product;
  }
}

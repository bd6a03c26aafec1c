package io.pivotstream.sketch;

/**
 * The number-theoretic transform, and through it products modulo xⁿ − 1 for n a power of two.
 *
 * <p>Values come out in bit-reversed order and go back in that way, so nothing is ever permuted and
 * one table of roots serves every size.
 */
final class Ntt {
  /** What one butterfly costs, in terms of {@link Field#convolve}. Measured. */
  private static final int BUTTERFLY_COST = 4;

  /** A pass whose blocks are narrower than this runs as one loop, not one for each block. */
  private static final int NARROW = 8;

  private static volatile Twiddles twiddles = new Twiddles(1 << 10);

  private Ntt() {}

  /** The least power of two that is at least {@code length}. */
  static int sizeFor(int length) {
    return length <= 1 ? 1 : Integer.highestOneBit(length - 1) << 1;
  }

  /** What a transform and its share of the pointwise work cost, in terms of a convolution. */
  static long cost(int size) {
    return (long) size * (Integer.numberOfTrailingZeros(size) + 2) * BUTTERFLY_COST / 2;
  }

  /** The polynomial with the first {@code length} of these coefficients, modulo x^size − 1. */
  static long[] wrap(long[] coefficients, int length, int size) {
    long[] wrapped = new long[size];
    System.arraycopy(coefficients, 0, wrapped, 0, Math.min(length, size));
    for (int i = size; i < length; i++) {
      wrapped[i & (size - 1)] = Field.add(wrapped[i & (size - 1)], coefficients[i]);
    }
    return wrapped;
  }

  /** Prepares a factor for any number of calls to {@link #multiply}. */
  static long[] spectrum(long[] coefficients, int length, int size) {
    long[] values = wrap(coefficients, length, size);
    long scale = Field.inverseOfPowerOfTwo(size);
    for (int i = Math.min(length, size) - 1; i >= 0; i--) {
      values[i] = Field.multiply(values[i], scale);
    }
    forward(values);
    return values;
  }

  /** The product with a prepared factor, modulo x^size − 1 for the size it was prepared at. */
  static long[] multiply(long[] coefficients, int length, long[] spectrum) {
    long[] values = wrap(coefficients, length, spectrum.length);
    forward(values);
    for (int i = 0; i < values.length; i++) {
      values[i] = Field.multiply(values[i], spectrum[i]);
    }
    backward(values);
    return values;
  }

  /** The square, modulo x^size − 1. */
  static long[] square(long[] coefficients, int size) {
    long[] values = wrap(coefficients, coefficients.length, size);
    forward(values);
    long scale = Field.inverseOfPowerOfTwo(size);
    for (int i = 0; i < size; i++) {
      values[i] = Field.multiply(Field.multiply(values[i], values[i]), scale);
    }
    backward(values);
    return values;
  }

  /** Replaces coefficients with the values at all roots of unity of the array's length. */
  static void forward(long[] values) {
    spread(values, 0);
  }

  /**
   * The upper half of {@link #forward} for an array of length 2n. That half must hold the
   * polynomial modulo xⁿ + 1, and the lower half is left alone.
   */
  static void forwardUpperHalf(long[] values) {
    spread(values, values.length / 2);
  }

  /** Undoes {@link #forward}. */
  static void inverse(long[] values) {
    backward(values);
    long scale = Field.inverseOfPowerOfTwo(values.length);
    for (int i = 0; i < values.length; i++) {
      values[i] = Field.multiply(values[i], scale);
    }
  }

  private static void spread(long[] values, int from) {
    long[] roots = twiddles(values.length / 2).roots;
    for (int width = (values.length - from) / 2; width >= 1; width /= 2) {
      if (width >= NARROW) {
        int block = from / (2 * width);
        for (int start = from; start < values.length; start += 2 * width) {
          spreadBlock(values, start, width, roots[block++]);
        }
      } else {
        spreadPass(values, from, width, roots);
      }
    }
  }

  /** Undoes {@link #forward}, but for a factor of the array's length. */
  private static void backward(long[] values) {
    int pairs = values.length / 2;
    long[] roots = twiddles(pairs).inverses;
    for (int width = 1; width <= pairs; width *= 2) {
      if (width >= NARROW) {
        int block = 0;
        for (int start = 0; start < values.length; start += 2 * width) {
          mergeBlock(values, start, width, roots[block++]);
        }
      } else {
        mergePass(values, width, roots);
      }
    }
  }

  private static void spreadBlock(long[] values, int start, int width, long root) {
    for (int i = start; i < start + width; i++) {
      long left = values[i];
      long right = start == 0 ? values[i + width] : Field.multiply(values[i + width], root);
      values[i] = Field.add(left, right);
      values[i + width] = Field.subtract(left, right);
    }
  }

  private static void spreadPass(long[] values, int from, int width, long[] roots) {
    int shift = Integer.numberOfTrailingZeros(width);
    for (int pair = from / 2; pair < values.length / 2; pair++) {
      int i = pair + (pair & -width);
      long left = values[i];
      long right = Field.multiply(values[i + width], roots[pair >> shift]);
      values[i] = Field.add(left, right);
      values[i + width] = Field.subtract(left, right);
    }
  }

  private static void mergeBlock(long[] values, int start, int width, long root) {
    for (int i = start; i < start + width; i++) {
      long left = values[i];
      long right = values[i + width];
      long difference = Field.subtract(left, right);
      values[i] = Field.add(left, right);
      values[i + width] = start == 0 ? difference : Field.multiply(difference, root);
    }
  }

  private static void mergePass(long[] values, int width, long[] roots) {
    int shift = Integer.numberOfTrailingZeros(width);
    for (int pair = 0; pair < values.length / 2; pair++) {
      int i = pair + (pair & -width);
      long left = values[i];
      long right = values[i + width];
      values[i] = Field.add(left, right);
      values[i + width] = Field.multiply(Field.subtract(left, right), roots[pair >> shift]);
    }
  }

  /** Threads that race here each build a correct table, and it does not matter whose is kept. */
  private static Twiddles twiddles(int count) {
    Twiddles known = twiddles;
    if (known.roots.length < count) {
      known = new Twiddles(count);
      twiddles = known;
    }
    return known;
  }

  /** For each block of a pass, the root of unity that it multiplies by, and its inverse. */
  private static final class Twiddles {
    final long[] roots;
    final long[] inverses;

    Twiddles(int count) {
      roots = new long[count];
      inverses = new long[count];
      roots[0] = 1;
      inverses[0] = 1;
      for (int known = 1; known < count; known *= 2) {
        long step = Field.rootOfUnity(Integer.numberOfTrailingZeros(known) + 2);
        long inverseStep = Field.inverse(step);
        for (int i = 0; i < known; i++) {
          roots[known + i] = Field.multiply(roots[i], step);
          inverses[known + i] = Field.multiply(inverses[i], inverseStep);
        }
      }
    }
  }
}

package io.pivotstream.sketch;

/**
 * The number-theoretic transform, and through it products modulo xⁿ − 1 for n a power of two.
 *
 * <p>Values come out in bit-reversed order and go back in that way, so nothing is ever shuffled and
 * one table of roots serves every size. Passes are of radix 4, with one of radix 2 where needed.
 */
final class Ntt {
  /** What a pass of radix 2 would cost for each pair, in terms of a convolution. Measured. */
  private static final int PAIR_COST = 3;

  /** The mask of a long's lower half, and also 2⁶⁴ in the field. */
  private static final long HALF = 0xFFFF_FFFFL;

  /** The square root of −1 that {@link Field#rootOfUnity} gives. */
  private static final long I = 1L << 48;

  private static volatile Twiddles twiddles = new Twiddles(1 << 10);

  private Ntt() {}

  /** The least power of two that is at least {@code length}. */
  static int sizeFor(int length) {
    return length <= 1 ? 1 : Integer.highestOneBit(length - 1) << 1;
  }

  /** What a transform and its share of the pointwise work cost, in terms of a convolution. */
  static long cost(int size) {
    return (long) size * (Integer.numberOfTrailingZeros(size) + 2) * PAIR_COST / 2;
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

  /** Splits a polynomial modulo x⁴ⁿ − w⁴ into four, modulo each xⁿ − z, down to n = 1. */
  private static void spread(long[] values, int from) {
    int length = values.length - from;
    if (Integer.numberOfTrailingZeros(length) % 2 == 1) {
      length /= 2;
      for (int i = from; i < from + length; i++) {
        long right = values[i + length];
        addAndSubtract(values, i, i + length, from == 0 ? right : Field.multiply(right, I));
      }
    }
    for (int i = from; i < values.length; i++) {
      values[i] = Field.signed(values[i]);
    }
    long[] roots = twiddles(values.length).byBlock;
    for (int width = length / 4; width >= 1; width /= 4) {
      int shift = Integer.numberOfTrailingZeros(width);
      for (int group = from / 4; group < values.length / 4; group++) {
        int i = group + 3 * (group & -width);
        butterfly(values, i, i + width, i + 2 * width, i + 3 * width, roots, 3 * (group >> shift));
      }
    }
    for (int i = from; i < values.length; i++) {
      values[i] = Field.of(values[i]);
    }
  }

  /**
   * Undoes {@link #forward}, but for a factor of the array's length. It transforms once more, from
   * bit-reversed order to natural order, which leaves the coefficients running backwards.
   */
  private static void backward(long[] values) {
    int size = values.length;
    int narrowest = 1;
    if (Integer.numberOfTrailingZeros(size) % 2 == 1) {
      narrowest = 2;
      for (int i = 0; i < size; i += 2) {
        addAndSubtract(values, i, i + 1, values[i + 1]);
      }
    }
    for (int i = 0; i < size; i++) {
      values[i] = Field.signed(values[i]);
    }
    long[] roots = twiddles(size).byPlace;
    for (int width = narrowest; width < size; width *= 4) {
      for (int group = 0; group < size / 4; group++) {
        int i = group + 3 * (group & -width);
        int place = width + (group & (width - 1));
        butterfly(values, i, i + 2 * width, i + width, i + 3 * width, roots, 3 * place);
      }
    }
    values[0] = Field.of(values[0]);
    for (int i = 1; i <= size / 2; i++) {
      long mirrored = values[size - i];
      values[size - i] = Field.of(values[i]);
      values[i] = Field.of(mirrored);
    }
  }

  private static void addAndSubtract(long[] values, int sumAt, int differenceAt, long right) {
    long left = values[sumAt];
    values[sumAt] = Field.add(left, right);
    values[differenceAt] = Field.subtract(left, right);
  }

  /**
   * Replaces a, b, c and d with a + bz + cz² + dz³ for z = w, −w, iw and −iw. The table holds w, w²
   * and w³ from index {@code root} on.
   *
   * <p>Values are any signed numbers that stand for the elements. In between, each is held as upper
   * · 2³² + lower with room to spare in both, so that sums need no carries and i needs no product.
   */
  private static void butterfly(
      long[] values, int atA, int atB, int atC, int atD, long[] roots, int root) {
    long low = values[atB] * roots[root];
    long high = Math.multiplyHigh(values[atB], roots[root]);
    long upperB = upper(high, low);
    long lowerB = lower(high, low);
    low = values[atD] * roots[root + 2];
    high = Math.multiplyHigh(values[atD], roots[root + 2]);
    long oddUpper = upperB + upper(high, low);
    long oddLower = lowerB + lower(high, low);
    // i(bw − dw³): (upper · 2³² + lower) · 2⁴⁸ = ((upper + lower) · 2³² − upper) · 2¹⁶.
    long turnedLower = (upper(high, low) - upperB) << 16;
    long turnedUpper = ((lowerB - lower(high, low)) << 16) - turnedLower;

    low = values[atC] * roots[root + 1];
    high = Math.multiplyHigh(values[atC], roots[root + 1]);
    long upperC = upper(high, low);
    long lowerC = lower(high, low);
    long upperA = values[atA] >> 32;
    long lowerA = values[atA] & HALF;
    values[atA] = join(upperA + upperC + oddUpper, lowerA + lowerC + oddLower);
    values[atB] = join(upperA + upperC - oddUpper, lowerA + lowerC - oddLower);
    values[atC] = join(upperA - upperC + turnedUpper, lowerA - lowerC + turnedLower);
    values[atD] = join(upperA - upperC - turnedUpper, lowerA - lowerC - turnedLower);
  }

  private static long upper(long high, long low) {
    return (low >>> 32) + (high & HALF);
  }

  private static long lower(long high, long low) {
    return (low & HALF) - (high & HALF) - (high >> 32);
  }

  /** A signed number that stands for upper · 2³² + lower. */
  static long join(long upper, long lower) {
    long wrapped = (upper << 32) + lower;
    long wraps = (upper + (lower >> 32) + (1L << 31)) >> 32;
    long owed = wraps * HALF;
    long sum = wrapped + owed;
    if (((wrapped ^ sum) & (owed ^ sum)) < 0) { // That wrapped too, as it seldom does.
      return owed > 0 ? sum + HALF : sum - HALF;
    }
    return sum;
  }

  /** Threads that race here each build a correct table, and it does not matter whose is kept. */
  private static Twiddles twiddles(int size) {
    Twiddles known = twiddles;
    if (known.size < size) {
      known = new Twiddles(size);
      twiddles = known;
    }
    return known;
  }

  /** The triples w, w², w³ for transforms up to a size, as signed numbers. */
  private static final class Twiddles {
    final int size;

    /** Going forward, w depends on the block: the powers of a root, in bit-reversed order. */
    final long[] byBlock;

    /** Going backward, triple width + j has the j-th power of a root of order 4 · width. */
    final long[] byPlace;

    Twiddles(int size) {
      this.size = size;
      byBlock = new long[3 * (size / 4)];
      byPlace = new long[3 * (size / 2)];
      put(byBlock, 0, 1);
      for (int known = 1; known < size / 4; known *= 2) {
        long step = Field.rootOfUnity(Integer.numberOfTrailingZeros(known) + 3);
        for (int i = 0; i < known; i++) {
          put(byBlock, known + i, Field.multiply(Field.of(byBlock[3 * i]), step));
        }
      }
      for (int width = 1; width < size / 2; width *= 2) {
        long step = Field.rootOfUnity(Integer.numberOfTrailingZeros(width) + 2);
        long power = 1;
        for (int j = 0; j < width; j++) {
          put(byPlace, width + j, power);
          power = Field.multiply(power, step);
        }
      }
    }

    private static void put(long[] table, int index, long root) {
      long square = Field.multiply(root, root);
      table[3 * index] = Field.signed(root);
      table[3 * index + 1] = Field.signed(square);
      table[3 * index + 2] = Field.signed(Field.multiply(square, root));
    }
  }
}

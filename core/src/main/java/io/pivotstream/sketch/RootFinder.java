package io.pivotstream.sketch;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds the roots r of ∏ (1 − r · x), each as often as it repeats.
 *
 * <p>As in Cantor and Zassenhaus's method, g = (x + shift)^((p − 1) / m) sorts the roots into m
 * classes by the m-th root of unity that it takes at each. That method then needs a greatest common
 * divisor for each class. This one needs none. With f = ∏ (x − r),
 *
 * <pre>
 * (gʲ · f′ mod f) / f = Σ g(r)ʲ / (x − r)
 * </pre>
 *
 * so a transform over j leaves Σ 1 / (x − r) for each class alone. Its coefficients are the class's
 * power sums, and Newton's identities turn those into its factor of f.
 */
final class RootFinder {
  /** Shifts are the multiples of this, which could be any non-zero element. */
  static final long SHIFT_STEP = 0x9E37_79B9_7F4A_7C15L;

  /** Two different roots stay in one class through so many shifts about once in 2¹²⁸. */
  private static final int MAX_SHIFTS = 64;

  private static final int MIN_CLASSES = 4;

  /** The most coefficients to hold for a split whose classes are very uneven. */
  private static final int MAX_TABLE = 1 << 22;

  private final long[] inverses;
  private final long[] roots;
  private int found;
  private long shift;

  private RootFinder(int degree) {
    inverses = inversesUpTo(degree);
    roots = new long[degree];
  }

  /**
   * The roots in ascending signed order, or null if the polynomial is not such a product.
   *
   * @param polynomial its coefficients from the constant 1 up
   */
  static long @Nullable [] roots(long[] polynomial) {
    int degree = polynomial.length - 1;
    RootFinder finder = new RootFinder(degree);
    if (polynomial[degree] == 0 || !finder.collect(polynomial)) {
      return null;
    }
    Arrays.sort(finder.roots);
    boolean exact =
        Arrays.equals(LinearFactors.product(finder.roots, 0, degree, degree + 1), polynomial);
    return exact ? finder.roots : null;
  }

  private boolean collect(long[] polynomial) {
    int degree = polynomial.length - 1;
    if (degree == 0 || collectSoleRoot(polynomial)) {
      return true;
    }
    PolynomialResidues residues = new PolynomialResidues(polynomial);
    int classes = degree <= 4 ? MIN_CLASSES : degree <= 128 ? 8 : degree <= 1024 ? 16 : 32;
    // Twice the mean size of a class and a little more is nearly always enough for the largest.
    int terms = Math.min(degree, 2 * degree / classes + 16) + 1;
    for (int attempt = 0; attempt < MAX_SHIFTS; attempt++) {
      long[][] numerators = split(residues, nextShift(polynomial), classes, terms);
      long largest = 0;
      for (long[] numerator : numerators) {
        if (numerator[0] < 0 || numerator[0] > degree) {
          return false; // That is no class size, so some root lies outside the field.
        }
        largest = Math.max(largest, numerator[0]);
      }
      if (largest >= terms) {
        // A root that repeats often has made its class too large for the terms that were kept.
        terms = degree + 1;
        classes =
            Math.max(MIN_CLASSES, Math.min(classes, Integer.highestOneBit(MAX_TABLE / terms)));
      } else if (largest < degree) {
        return collectClasses(numerators, polynomial);
      }
    }
    return false;
  }

  private boolean collectClasses(long[][] numerators, long[] polynomial) {
    for (long[] numerator : numerators) {
      long[] powerSums = PowerSeries.divide(numerator, polynomial, (int) numerator[0] + 1);
      if (!collect(fromPowerSums(powerSums))) {
        return false;
      }
    }
    return true;
  }

  /** Takes the root if the polynomial is (1 − root · x) to some power. */
  private boolean collectSoleRoot(long[] polynomial) {
    int degree = polynomial.length - 1;
    long negated = Field.multiply(polynomial[1], inverses[degree]);
    for (int k = 1; k < degree; k++) {
      long binomial = Field.multiply(Field.multiply(polynomial[k], negated), degree - k);
      if (binomial != Field.multiply(polynomial[k + 1], k + 1)) {
        return false;
      }
    }
    Arrays.fill(roots, found, found + degree, Field.negate(negated));
    found += degree;
    return true;
  }

  /** The next of a fixed sequence of shifts, passing over any that would move a root to zero. */
  private long nextShift(long[] polynomial) {
    long value;
    do {
      shift = Field.add(shift, SHIFT_STEP);
      value = 0;
      for (long coefficient : polynomial) {
        value = Field.subtract(coefficient, Field.multiply(value, shift));
      }
    } while (value == 0);
    return shift;
  }

  /** For each class, the top terms of f · Σ 1 / (x − r). The first is the size of the class. */
  private static long[][] split(PolynomialResidues residues, long shift, int classes, int terms) {
    UnaryOperator<long[]> timesG =
        residues.times(residues.power(shift, Long.divideUnsigned(Field.ORDER - 1, classes)));
    long[][] table = new long[classes][];
    long[] residue = residues.derivative();
    for (int j = 0; j < classes; j++) {
      residue = j == 0 ? residue : timesG.apply(residue);
      table[j] = Arrays.copyOf(residue, terms);
    }
    long scale = Field.inverseOfPowerOfTwo(classes);
    long[] column = new long[classes];
    for (int k = 0; k < terms; k++) {
      for (int j = 0; j < classes; j++) {
        column[j] = table[j][k];
      }
      Ntt.forward(column);
      for (int j = 0; j < classes; j++) {
        table[j][k] = Field.multiply(column[j], scale);
      }
    }
    return table;
  }

  /** Newton's identities: ∏ (1 − r · x) from the sums of r⁰, r¹, r² and so on. */
  private long[] fromPowerSums(long[] powerSums) {
    long[] signedSums = Field.signed(powerSums, powerSums.length);
    long[] polynomial = new long[powerSums.length];
    long[] signed = new long[powerSums.length];
    polynomial[0] = 1;
    signed[0] = 1;
    for (int k = 1; k < polynomial.length; k++) {
      long sum = Field.convolve(signed, signedSums, 0, k, k);
      polynomial[k] = Field.negate(Field.multiply(sum, inverses[k]));
      signed[k] = Field.signed(polynomial[k]);
    }
    return polynomial;
  }

  /** The inverses of 1 to {@code last}, from one inversion of their product. */
  private static long[] inversesUpTo(int last) {
    long[] inverses = new long[last + 1];
    long factorial = 1;
    for (int k = 1; k <= last; k++) {
      inverses[k] = factorial;
      factorial = Field.multiply(factorial, k);
    }
    long inverseFactorial = Field.inverse(factorial);
    for (int k = last; k >= 1; k--) {
      inverses[k] = Field.multiply(inverses[k], inverseFactorial);
      inverseFactorial = Field.multiply(inverseFactorial, k);
    }
    return inverses;
  }
}

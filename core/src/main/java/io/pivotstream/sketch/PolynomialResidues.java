package io.pivotstream.sketch;

import java.util.function.UnaryOperator;

/**
 * Arithmetic modulo a monic polynomial of degree d ≥ 2.
 *
 * <p>The modulus has d + 1 coefficients and a residue has d, <em>highest first</em>. Read that way
 * round, ∏ (x − root) is the {@link PowerSeries} ∏ (1 − root · x), and a quotient of polynomials is
 * the start of a quotient of series.
 */
final class PolynomialResidues {
  private static final long[] UNUSED = {};

  private final long[] modulus;
  private final int degree;
  private final int size;
  private final boolean schoolbook;
  private final long[] signedModulus;
  private final long[] modulusSpectrum;
  private final long[] reciprocalSpectrum;

  PolynomialResidues(long[] modulus) {
    this.modulus = modulus;
    degree = modulus.length - 1;
    size = Ntt.sizeFor(2 * degree - 1);
    schoolbook = 3L * degree * degree / 2 < 5 * Ntt.cost(size);
    if (schoolbook) {
      signedModulus = Field.signed(modulus, degree + 1);
      modulusSpectrum = UNUSED;
      reciprocalSpectrum = UNUSED;
    } else {
      signedModulus = UNUSED;
      modulusSpectrum = Ntt.spectrum(modulus, degree + 1, size / 2);
      reciprocalSpectrum =
          Ntt.spectrum(PowerSeries.divide(new long[] {1}, modulus, degree - 1), degree - 1, size);
    }
  }

  /** The derivative of the modulus. */
  long[] derivative() {
    long[] derivative = new long[degree];
    for (int i = 0; i < degree; i++) {
      derivative[i] = Field.multiply(modulus[i], degree - i);
    }
    return derivative;
  }

  /** (x + shift) to an unsigned, non-zero power. */
  long[] power(long shift, long exponent) {
    long[] result = new long[degree];
    result[degree - 2] = 1;
    result[degree - 1] = shift;
    for (long bit = Long.highestOneBit(exponent) >>> 1; bit != 0; bit >>>= 1) {
      result = reduce(schoolbook ? squareDirectly(result) : Ntt.square(result, size));
      if ((exponent & bit) != 0) {
        multiplyByLinear(result, shift);
      }
    }
    return result;
  }

  /** Multiplication by one residue, prepared for repeated use. */
  UnaryOperator<long[]> times(long[] factor) {
    if (schoolbook) {
      return residue -> reduce(PowerSeries.multiply(residue, factor, 2 * degree - 1));
    }
    long[] spectrum = Ntt.spectrum(factor, degree, size);
    return residue -> reduce(Ntt.multiply(residue, degree, spectrum));
  }

  private void multiplyByLinear(long[] residue, long shift) {
    long overflow = residue[0];
    for (int i = 0; i < degree; i++) {
      long next = i + 1 < degree ? residue[i + 1] : 0;
      residue[i] =
          Field.subtract(
              Field.add(next, Field.multiply(residue[i], shift)),
              Field.multiply(overflow, modulus[i + 1]));
    }
  }

  private long[] squareDirectly(long[] residue) {
    long[] signed = Field.signed(residue, degree);
    long[] square = new long[2 * degree - 1];
    for (int k = 0; k < square.length; k++) {
      long half = Field.convolve(signed, signed, Math.max(0, k - degree + 1), (k + 1) / 2, k);
      long middle = k % 2 == 0 ? Field.multiply(residue[k / 2], residue[k / 2]) : 0;
      square[k] = Field.add(Field.add(half, half), middle);
    }
    return square;
  }

  /** The residue of a product, which is the first 2d − 1 entries of the array. */
  private long[] reduce(long[] product) {
    int quotientLength = degree - 1;
    long[] remainder = new long[degree];
    if (schoolbook) {
      long[] quotient = new long[quotientLength];
      for (int k = 0; k < quotientLength; k++) {
        long taken = Field.convolve(quotient, signedModulus, 0, k, k);
        quotient[k] = Field.signed(Field.subtract(product[k], taken));
      }
      for (int i = 0; i < degree; i++) {
        int k = quotientLength + i;
        long taken = Field.convolve(quotient, signedModulus, Math.max(0, i - 1), quotientLength, k);
        remainder[i] = Field.subtract(product[k], taken);
      }
      return remainder;
    }
    // Only d terms of product − quotient × modulus are not zero, so half the size holds them.
    long[] quotient = Ntt.multiply(product, quotientLength, reciprocalSpectrum);
    long[] taken = Ntt.multiply(quotient, quotientLength, modulusSpectrum);
    long[] wrapped = Ntt.wrap(product, 2 * degree - 1, size / 2);
    for (int i = 0; i < degree; i++) {
      int at = (quotientLength + i) & (size / 2 - 1);
      remainder[i] = Field.subtract(wrapped[at], taken[at]);
    }
    return remainder;
  }
}

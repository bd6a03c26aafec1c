package io.pivotstream.sketch;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The start of the power series ∏ (1 − f · x)^count over the neighbours f. It holds any number of
 * them, and gives them back once there are no more than its capacity.
 *
 * <pre>
 * header  degree         checksum  terms x¹ to x^(capacity + 4)
 * varint  signed varint  8 bytes   8 bytes each
 * </pre>
 *
 * This is the deterministic sparse recovery of Barkay, Porat and Shalem, with the series in place
 * of its power sums, so that a batch is one product. The spare terms expose a series that is not a
 * short polynomial. They cannot expose damage to a low term, which may leave another polynomial
 * with roots of its own; the checksum does that.
 */
final class NeighbourSketch implements NeighbourhoodForm {
  static final int SPARE_TERMS = 4;

  private final long[] series;
  private final long degree;

  /** The sum of {@link SplitMix#mix} over the neighbours, times their counts, modulo 2⁶⁴. */
  private final long checksum;

  private NeighbourSketch(long[] series, long degree, long checksum) {
    this.series = series;
    this.degree = degree;
    this.checksum = checksum;
  }

  static NeighbourSketch of(NeighbourList list, int capacity) {
    long degree = 0;
    long checksum = 0;
    for (int i = 0; i < list.size(); i++) {
      degree += list.count(i);
      checksum += list.count(i) * SplitMix.mix(list.fingerprint(i));
    }
    int length = 1 + capacity + SPARE_TERMS;
    long[] series = PowerSeries.divide(product(list, 1, length), product(list, -1, length), length);
    return new NeighbourSketch(series, degree, checksum);
  }

  /**
   * The product over the counts of one sign. It takes them a bit at a time, squaring in between, so
   * that an edge added a billion times costs thirty steps.
   */
  private static long[] product(NeighbourList list, int sign, int length) {
    long largest = 0;
    for (int i = 0; i < list.size(); i++) {
      largest = Math.max(largest, sign * list.count(i));
    }
    long[] product = {1};
    long[] roots = new long[largest == 0 ? 0 : list.size()];
    for (long bit = Long.highestOneBit(largest); bit != 0; bit >>>= 1) {
      int size = 0;
      for (int i = 0; i < list.size(); i++) {
        if ((Math.max(0, sign * list.count(i)) & bit) != 0) {
          roots[size++] = list.fingerprint(i);
        }
      }
      long[] square = PowerSeries.multiply(product, product, length);
      product = PowerSeries.multiply(square, LinearFactors.product(roots, 0, size, length), length);
    }
    return product;
  }

  @Override
  public long degree() {
    return degree;
  }

  @Override
  public long hash() {
    return Field.negate(series[1]);
  }

  @Override
  public NeighbourSketch apply(long[] added, int addedCount, long[] removed, int removedCount) {
    long[] next = LinearFactors.multiply(series, added, addedCount);
    next = LinearFactors.divide(next, removed, removedCount);
    return new NeighbourSketch(
        next,
        degree + addedCount - removedCount,
        checksum + checksum(added, addedCount) - checksum(removed, removedCount));
  }

  /** The neighbours, or null if there are too many, a count is negative, or a term is damaged. */
  @Nullable NeighbourList decode() {
    if (degree < 0 || degree > series.length - 1 - SPARE_TERMS) {
      return null;
    }
    int length = (int) degree + 1;
    for (int i = length; i < series.length; i++) {
      if (series[i] != 0) {
        return null;
      }
    }
    long[] roots = RootFinder.roots(Arrays.copyOf(series, length));
    if (roots == null || checksum(roots, roots.length) != checksum) {
      return null;
    }
    return NeighbourList.EMPTY.apply(roots, roots.length, roots, 0);
  }

  private static long checksum(long[] fingerprints, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += SplitMix.mix(fingerprints[i]);
    }
    return sum;
  }

  @Override
  public int byteSize() {
    return Varints.size(header()) + Varints.sizeSigned(degree) + series.length * Long.BYTES;
  }

  @Override
  public void write(ByteBuffer out) {
    Varints.put(out, header());
    Varints.putSigned(out, degree);
    out.putLong(checksum);
    Words.put(out, series, 1);
  }

  private long header() {
    return NeighbourhoodForm.header(series.length - 1, SKETCH);
  }

  /** Reads what follows the header. */
  static NeighbourSketch read(ByteBuffer in, int terms, long capacity) {
    if (terms - SPARE_TERMS != capacity) {
      throw NeighbourhoodForm.corrupt(
          "its sketch has capacity " + (terms - SPARE_TERMS) + ", not " + capacity);
    }
    long degree = Varints.getSigned(in);
    if (degree > MAX_DEGREE || degree < -MAX_DEGREE) {
      throw NeighbourhoodForm.corrupt("its degree is " + degree);
    }
    long checksum = in.getLong();
    long[] series = new long[terms + 1];
    series[0] = 1;
    Words.get(in, series, 1);
    for (long term : series) {
      if (!Field.contains(term)) {
        throw NeighbourhoodForm.corrupt("a term of its sketch is outside the field");
      }
    }
    return new NeighbourSketch(series, degree, checksum);
  }

  /** Passes over what follows the header. */
  static void skip(ByteBuffer in, int terms) {
    Varints.get(in);
    Words.skip(in, terms + 1);
  }
}

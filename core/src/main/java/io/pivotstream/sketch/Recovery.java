package io.pivotstream.sketch;

import java.util.List;

/**
 * What a run learns about one vertex. On a weighted graph each neighbour's fingerprint here is an
 * {@linkplain Scores element}, which holds the score too.
 *
 * @param degree its edges, with a repeated edge counted as often as it was added
 * @param hash the sum of its neighbours' fingerprints times their counts, in the field; it tells
 *     one run that the neighbourhood has changed since another, whatever form it is kept in
 * @param sketched whether it is kept as a sketch rather than a list
 * @param neighbours if it is {@link Standing#INTERESTING}, the distinct fingerprints with a
 *     positive count, ascending; otherwise empty
 * @param miscounts the neighbours seen with a count other than 1, ascending. Only a list shows any.
 */
@SuppressWarnings("ArrayRecordComponent") // One is made for every vertex in every run.
public record Recovery(
    long degree,
    long hash,
    boolean sketched,
    Standing standing,
    long[] neighbours,
    List<Miscount> miscounts) {

  /** Of a vertex that nothing is stored for. */
  public static final Recovery EMPTY =
      new Recovery(0, 0, false, Standing.INTERESTING, new long[0], List.of());

  /** The {@link #hash} once a neighbour is added or removed. */
  public static long hashAfter(long hash, long neighbour, boolean removed) {
    return removed ? Field.subtract(hash, neighbour) : Field.add(hash, neighbour);
  }

  /** Whether a run gets the vertex's neighbours. Sent between instances by ordinal. */
  public enum Standing {
    INTERESTING,
    UNINTERESTING,
    /**
     * Its degree makes it interesting, but its sketch did not decode. It counts as uninteresting.
     */
    UNRECOVERED
  }

  /** An edge that was added more than once, or removed more often than added. */
  public record Miscount(long neighbour, long count) {}
}

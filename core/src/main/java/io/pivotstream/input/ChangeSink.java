package io.pivotstream.input;

/** Takes edge changes without making an object for each. */
@FunctionalInterface
public interface ChangeSink {
  /**
   * Takes one change, which may be a self-loop. Each id is 1 to 1,024 bytes of well-formed UTF-8.
   * The arrays are lent for the call: neither keep nor change them.
   *
   * @param score as it was given, or {@link ScorePolicy#ABSENT} if there is none or it is not read
   */
  void accept(
      boolean remove,
      byte[] u,
      int uOffset,
      int uLength,
      byte[] v,
      int vOffset,
      int vLength,
      double score);
}

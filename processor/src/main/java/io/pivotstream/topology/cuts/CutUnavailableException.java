package io.pivotstream.topology.cuts;

/** A partition cannot give the cut that was asked for. */
public final class CutUnavailableException extends Exception {
  private final long passedBy;

  /**
   * Says why.
   *
   * @param passedBy 0 if asking again may help. Otherwise the partition has given the cut up, and
   *     will take part only in one with a higher number than this.
   */
  public CutUnavailableException(String reason, long passedBy) {
    super(reason, null, false, false);
    this.passedBy = passedBy;
  }

  public long passedBy() {
    return passedBy;
  }
}

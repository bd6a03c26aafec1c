package io.pivotstream.sketch;

/** SplitMix64, by Steele, Lea and Flood. Stored sketches depend on it, so it may not change. */
final class SplitMix {
  private SplitMix() {}

  /** Its finaliser: one-to-one, and unrelated to the arithmetic of the {@link Field}. */
  static long mix(long value) {
    long mixed = (value ^ (value >>> 30)) * 0xBF58_476D_1CE4_E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D0_49BB_1331_11EBL;
    return mixed ^ (mixed >>> 31);
  }
}

package io.pivotstream.topology.cuts;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;

/**
 * Signs that a set of edges is not what its producer means it to be. Two varints, which come last
 * in whatever holds them and are left out while both are zero. A reader that does not know them
 * stops before them.
 *
 * @param unmatchedRemovals removals that found no edge to remove
 * @param unkeyedRecords records with no key, in a topic where the key decides their order
 */
public record SetAnomalies(long unmatchedRemovals, long unkeyedRecords) {
  public static final SetAnomalies NONE = new SetAnomalies(0, 0);

  /**
   * Of two accounts of one cut, the fuller. A task of an earlier release passes on neither count.
   */
  public SetAnomalies max(SetAnomalies other) {
    return new SetAnomalies(
        Math.max(unmatchedRemovals, other.unmatchedRemovals),
        Math.max(unkeyedRecords, other.unkeyedRecords));
  }

  public SetAnomalies plus(SetAnomalies other) {
    return new SetAnomalies(
        unmatchedRemovals + other.unmatchedRemovals, unkeyedRecords + other.unkeyedRecords);
  }

  public Output write(Output out) {
    return equals(NONE) ? out : out.putVarint(unmatchedRemovals).putVarint(unkeyedRecords);
  }

  public static SetAnomalies read(ByteBuffer in) {
    return in.hasRemaining() ? new SetAnomalies(Varints.get(in), Varints.get(in)) : NONE;
  }
}

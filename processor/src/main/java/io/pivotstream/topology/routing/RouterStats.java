package io.pivotstream.topology.routing;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.cuts.SetAnomalies;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;

/**
 * What a router stores under key 3 in order to check its state and its input.
 *
 * <pre>
 * version  offset  leader epoch + 1  edges + 1  {@link SetAnomalies}
 * 1 byte   varint  varint            varint
 * </pre>
 *
 * A router of an earlier release reads on without updating this. So the epoch and the count hold
 * only while {@code offset} is the router's offset.
 *
 * @param leaderEpoch the highest that the edges partition's records have had, or {@link #UNKNOWN}
 * @param edges the edges or keys in the edge store, or {@link #UNKNOWN}
 */
public record RouterStats(long offset, int leaderEpoch, long edges, SetAnomalies anomalies) {
  public static final Bytes KEY = Bytes.wrap(new byte[] {3});
  static final int UNKNOWN = -1;

  /** Those of a router that has read nothing. */
  static final RouterStats INITIAL = new RouterStats(0, UNKNOWN, 0, SetAnomalies.NONE);

  /** What of these is still true of a router at this offset. */
  RouterStats at(long routerOffset) {
    return routerOffset == offset
        ? this
        : new RouterStats(routerOffset, UNKNOWN, UNKNOWN, anomalies);
  }

  public byte[] toBytes() {
    Output out = Format.start(48).putVarint(offset).putVarint(leaderEpoch + 1L);
    return anomalies.write(out.putVarint(edges + 1)).toBytes();
  }

  public static RouterStats fromBytes(byte[] value) {
    ByteBuffer in = Format.open(value, "a router's counts");
    return new RouterStats(
        Varints.get(in), (int) Varints.get(in) - 1, Varints.get(in) - 1, SetAnomalies.read(in));
  }
}

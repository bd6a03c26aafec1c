package io.pivotstream.topology.recent;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.cuts.SetAnomalies;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * One router's changes from the offset that was asked for up to {@code progress}'s.
 *
 * <pre>
 * answer = version, any number of slices
 * slice  = router, lost, {@link RouterProgress}, unmatched removals, unkeyed records, backlog, now,
 *          length (varints), {@link ChangeList}
 * </pre>
 *
 * @param lost whether the router no longer has all changes from that offset on, and so gives none
 * @param progress its counts, like the anomalies, may take in later records
 * @param backlog how many changes the router has from that offset on, these included
 * @param now the time on the clock of the changes
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ChangeSlice(
    int router,
    boolean lost,
    RouterProgress progress,
    SetAnomalies anomalies,
    long backlog,
    long now,
    byte[] encoded) {

  public ChangeList changes() {
    return new ChangeList(ByteBuffer.wrap(encoded));
  }

  public static byte[] toBytes(List<ChangeSlice> slices) {
    Output out = Format.start(1024);
    for (ChangeSlice slice : slices) {
      slice.progress.write(out.putVarint(slice.router).putVarint(slice.lost ? 1 : 0));
      out.putVarint(slice.anomalies.unmatchedRemovals())
          .putVarint(slice.anomalies.unkeyedRecords());
      out.putVarint(slice.backlog).putVarint(slice.now).putSized(slice.encoded);
    }
    return out.toBytes();
  }

  public static List<ChangeSlice> fromBytes(byte[] answer) {
    ByteBuffer in = Format.open(answer, "another instance's answer");
    List<ChangeSlice> slices = new ArrayList<>();
    while (in.hasRemaining()) {
      slices.add(
          new ChangeSlice(
              (int) Varints.get(in),
              Varints.get(in) != 0,
              RouterProgress.read(in),
              new SetAnomalies(Varints.get(in), Varints.get(in)),
              Varints.get(in),
              Varints.get(in),
              Output.getSized(in)));
    }
    return slices;
  }
}

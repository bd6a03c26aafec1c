package io.pivotstream.topology.cuts;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.format.RouterMessage;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * Where a vertex task stands with the latest cut that it has heard of.
 *
 * <pre>
 * cut      stage   since    inbox's bytes  count   count × (router, {@link RouterProgress})
 * 8 bytes  1 byte  8 bytes  varint         varint           varint
 * </pre>
 *
 * In the page store, {@link SetAnomalies} follow.
 *
 * @param since when the first barrier came, in milliseconds of the task's own clock
 * @param inboxBytes what waited behind the cut when it was sealed
 * @param routers those whose barrier has come
 * @param anomalies the sum of theirs
 */
public record Seal(
    long cut,
    Stage stage,
    long since,
    long inboxBytes,
    Map<Integer, RouterProgress> routers,
    SetAnomalies anomalies) {
  static final Seal NONE = released(0);

  /** Stored by ordinal. */
  public enum Stage {
    /** Waiting for barriers, or folding what came before them. */
    CLOSING,
    /** The pages hold exactly the cut, and do not change. */
    SEALED,
    RELEASED
  }

  public static Seal closing(long cut, long now) {
    return new Seal(cut, Stage.CLOSING, now, 0, Map.of(), SetAnomalies.NONE);
  }

  public static Seal released(long cut) {
    return new Seal(cut, Stage.RELEASED, 0, 0, Map.of(), SetAnomalies.NONE);
  }

  public Seal with(int router, RouterMessage.Take take) {
    Map<Integer, RouterProgress> more = new TreeMap<>(routers);
    more.put(router, take.progress());
    return new Seal(
        cut,
        stage,
        since,
        inboxBytes,
        Collections.unmodifiableMap(more),
        anomalies.plus(take.anomalies()));
  }

  public Seal sealed(long waitingBytes) {
    return new Seal(cut, Stage.SEALED, since, waitingBytes, routers, anomalies);
  }

  public ByteBuffer toStored() {
    return anomalies.write(write(new Output(64))).view();
  }

  /** Gives {@link #NONE} for no bytes. */
  public static Seal fromStored(ByteBuffer in) {
    if (!in.hasRemaining()) {
      return NONE;
    }
    Seal seal = read(in);
    return new Seal(
        seal.cut, seal.stage, seal.since, seal.inboxBytes, seal.routers, SetAnomalies.read(in));
  }

  @SuppressWarnings("EnumOrdinal")
  public Output write(Output out) {
    out.putLong(cut).putByte(stage.ordinal()).putLong(since).putVarint(inboxBytes);
    out.putVarint(routers.size());
    routers.forEach((router, progress) -> progress.write(out.putVarint(router)));
    return out;
  }

  /** Reads what {@link #write} wrote, which is all but the anomalies. */
  static Seal read(ByteBuffer in) {
    long cut = in.getLong();
    Stage stage = Stage.values()[in.get()];
    long since = in.getLong();
    long inboxBytes = Varints.get(in);
    Map<Integer, RouterProgress> routers = new TreeMap<>();
    for (int left = Output.getCount(in); left > 0; left--) {
      routers.put((int) Varints.get(in), RouterProgress.read(in));
    }
    return new Seal(
        cut, stage, since, inboxBytes, Collections.unmodifiableMap(routers), SetAnomalies.NONE);
  }
}

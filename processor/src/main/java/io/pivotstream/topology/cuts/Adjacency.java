package io.pivotstream.topology.cuts;

import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Recovery;
import io.pivotstream.sketch.Varints;
import io.pivotstream.sketch.Words;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.vertices.PageCursor;
import io.pivotstream.topology.vertices.VertexIds;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a gather gets from one partition: a frame for each page, then one that ends it.
 *
 * <pre>
 * page   = version, 0, any number of vertices
 * vertex = fingerprint  {@code VertexIds}  degree  hash     standing × 2 + sketched
 *          8 bytes                         zigzag  8 bytes  1 byte
 *          count, count × neighbour (8 bytes), count, count × (neighbour, zigzag count)
 * end    = version, 1, {@link Seal}, stored bytes (varint), length, {@link CostSketch},
 *          {@link SetAnomalies}
 * </pre>
 */
public final class Adjacency {
  private static final Recovery.Standing[] STANDINGS = Recovery.Standing.values();
  private static final long[] NO_NEIGHBOURS = {};

  /** Takes vertices in order of fingerprint. */
  @FunctionalInterface
  public interface VertexSink {
    /** {@code otherId} is a second id that has come with the same fingerprint. */
    void accept(long fingerprint, byte[] id, byte @Nullable [] otherId, Recovery recovery);
  }

  /** What a partition says of itself after its vertices. */
  public record End(
      Map<Integer, RouterProgress> routers,
      long stateBytes,
      CostSketch costSketch,
      SetAnomalies anomalies) {}

  private Adjacency() {}

  public static boolean isEnd(byte[] frame) {
    return frame.length > 1 && frame[1] == 1;
  }

  /** Passes on the vertices of a frame, or returns its content if it is the last. */
  public static Optional<End> read(byte[] frame, long seed, VertexSink sink) {
    ByteBuffer in = Format.open(frame, "another instance's answer");
    if (in.get() == 1) {
      Map<Integer, RouterProgress> routers = Seal.read(in).routers();
      long stateBytes = Varints.get(in);
      CostSketch costSketch = CostSketch.fromBytes(seed, Output.getSized(in));
      return Optional.of(new End(routers, stateBytes, costSketch, SetAnomalies.read(in)));
    }
    while (in.hasRemaining()) {
      long fingerprint = in.getLong();
      VertexIds ids = VertexIds.read(in);
      sink.accept(fingerprint, ids.id(), ids.other(), readRecovery(in));
    }
    return Optional.empty();
  }

  static ByteBuffer writeVertices(Output frame, PageCursor vertices, Ranking ranking) {
    frame.clear();
    frame.putByte(Format.VERSION).putByte(0);
    while (vertices.next()) {
      vertices.ids().write(frame.putLong(vertices.fingerprint()));
      write(frame, vertices.neighbourhood().recover(ranking, vertices.fingerprint()));
    }
    return frame.view();
  }

  static ByteBuffer writeEnd(Output frame, Seal seal, long stateBytes, byte[] costSketch) {
    frame.clear();
    seal.write(frame.putByte(Format.VERSION).putByte(1));
    return seal.anomalies().write(frame.putVarint(stateBytes).putSized(costSketch)).view();
  }

  @SuppressWarnings("EnumOrdinal")
  private static void write(Output out, Recovery recovery) {
    Varints.putSigned(out.reserve(10), recovery.degree());
    out.putLong(recovery.hash());
    out.putByte(2 * recovery.standing().ordinal() + (recovery.sketched() ? 1 : 0));
    long[] neighbours = recovery.neighbours();
    Words.put(
        out.putVarint(neighbours.length).reserve(Long.BYTES * neighbours.length), neighbours, 0);
    out.putVarint(recovery.miscounts().size());
    for (Recovery.Miscount miscount : recovery.miscounts()) {
      Varints.putSigned(out.putLong(miscount.neighbour()).reserve(10), miscount.count());
    }
  }

  private static Recovery readRecovery(ByteBuffer in) {
    long degree = Varints.getSigned(in);
    long hash = in.getLong();
    int flags = in.get();
    int count = Output.getCount(in);
    long[] neighbours = count == 0 ? NO_NEIGHBOURS : new long[count];
    Words.get(in, neighbours, 0);
    int left = Output.getCount(in);
    List<Recovery.Miscount> miscounts = left == 0 ? List.of() : new ArrayList<>();
    for (; left > 0; left--) {
      miscounts.add(new Recovery.Miscount(in.getLong(), Varints.getSigned(in)));
    }
    return new Recovery(
        degree, hash, (flags & 1) != 0, STANDINGS[flags >> 1], neighbours, miscounts);
  }
}

package io.pivotstream.topology.cuts;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.routing.RouterPositions;
import java.nio.ByteBuffer;

/**
 * What the coordinator tells a router.
 *
 * <pre>
 * version  kind     cut      covered
 * 1 byte   1 byte   8 bytes  varint
 * </pre>
 *
 * @param cut the cut's number; a higher one supersedes a lower
 * @param covered an offset of the edges partition below which the router is known to have read
 *     every record. It can be past the last record, since transaction markers take offsets.
 */
public record Barrier(Kind kind, long cut, long covered) {
  /** Stored by ordinal. */
  public enum Kind {
    TAKE,
    RELEASE
  }

  /**
   * Stores {@code covered} for {@link RouterPositions}, and does nothing else: no cut has the
   * number 0. It has a key of its own, so as to replace no real release.
   */
  public static Barrier progress(long covered) {
    return new Barrier(Kind.RELEASE, 0, covered);
  }

  /** The record's key. Compaction keeps the last of each kind, which is all that matters. */
  @SuppressWarnings("EnumOrdinal")
  public byte[] key() {
    return new byte[] {(byte) (cut == 0 ? Kind.values().length : kind.ordinal())};
  }

  @SuppressWarnings("EnumOrdinal")
  public byte[] toBytes() {
    return Format.start(20).putByte(kind.ordinal()).putLong(cut).putVarint(covered).toBytes();
  }

  public static Barrier fromBytes(byte[] value) {
    ByteBuffer in = Format.open(value, "a barrier");
    return new Barrier(Kind.values()[in.get()], in.getLong(), Varints.get(in));
  }
}

package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Operation;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;

/** Keeps what a parser gives it, and fails on an id that a sink should never be given. */
public final class RecordingSink implements KeySink {
  final List<EdgeChange> changes = new ArrayList<>();
  final List<String> calls = new ArrayList<>();

  /** The calls for a record with no key, as in "+a,b -b,c:0.5", or "rejected: " and the reason. */
  public static String read(EdgeParser parser, byte[] record) {
    RecordingSink sink = new RecordingSink();
    try {
      parser.parse(record, sink);
    } catch (MalformedException e) {
      sink.calls.add("rejected: " + e.reason());
    }
    return String.join(" ", sink.calls);
  }

  /** The same for a record with a key. */
  public static String readKeyed(EdgeParser parser, byte[] record) {
    RecordingSink sink = new RecordingSink();
    try {
      parser.parseKeyed(record, sink);
    } catch (MalformedException e) {
      sink.calls.add("rejected: " + e.reason());
    }
    return String.join(" ", sink.calls);
  }

  @Override
  public void holdNoEdge() {
    calls.add("no edge");
  }

  @Override
  public void remove() {
    calls.add("remove");
  }

  @Override
  public void tombstone() {
    calls.add("tombstone");
  }

  @Override
  public void accept(
      boolean remove,
      byte[] u,
      int uOffset,
      int uLength,
      byte[] v,
      int vOffset,
      int vLength,
      double score) {
    Operation op = remove ? Operation.REMOVE : Operation.ADD;
    changes.add(
        new EdgeChange(
            op,
            id(u, uOffset, uLength),
            id(v, vOffset, vLength),
            Double.isNaN(score) ? null : score));
    calls.add(
        (remove ? "-" : "+")
            + id(u, uOffset, uLength)
            + ","
            + id(v, vOffset, vLength)
            + (Double.isNaN(score) ? "" : ":" + score));
  }

  private static String id(byte[] utf8, int offset, int length) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(utf8, offset, length)).toString();
    } catch (CharacterCodingException e) {
      throw new AssertionError("An id is not UTF-8", e);
    }
  }
}

package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Operation;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;

/** Keeps what a parser gives it, and fails on an id that a sink should never be given. */
final class RecordingSink implements ChangeSink {
  final List<EdgeChange> changes = new ArrayList<>();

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
  }

  private static String id(byte[] utf8, int offset, int length) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(utf8, offset, length)).toString();
    } catch (CharacterCodingException e) {
      throw new AssertionError("An id is not UTF-8", e);
    }
  }
}

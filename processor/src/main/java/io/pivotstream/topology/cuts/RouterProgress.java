package io.pivotstream.topology.cuts;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;

/**
 * How far one router has read its partition of the edges topic. Three varints.
 *
 * @param offset the first offset that it has not covered
 * @param rejects the records rejected below that offset
 * @param selfLoops the self-loops ignored below that offset
 */
public record RouterProgress(long offset, long rejects, long selfLoops) {
  public void write(Output out) {
    out.putVarint(offset).putVarint(rejects).putVarint(selfLoops);
  }

  public static RouterProgress read(ByteBuffer in) {
    return new RouterProgress(Varints.get(in), Varints.get(in), Varints.get(in));
  }
}

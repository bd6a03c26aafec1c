package io.pivotstream.topology.edges;

import io.pivotstream.sketch.Scores;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;

/**
 * A set in an {@link EdgeLog}. A key is the two fingerprints, the lower first. Its value is the
 * score in thousandths (varint), or nothing if that is 1.
 */
public final class LoggedEdgeSet implements EdgeSet {
  private final EdgeLog log;
  private final Output value = new Output(16);

  public LoggedEdgeSet(EdgeLog log) {
    this.log = log;
  }

  @Override
  public int replace(long u, long v, int score) {
    ByteBuffer old = log.find(Math.min(u, v), Math.max(u, v));
    int before = old == null ? NO_EDGE : old.hasRemaining() ? (int) Varints.get(old) : Scores.MAX;
    if (score == NO_EDGE) {
      log.remove();
    } else if (score != before) {
      value.clear();
      log.put(score == Scores.MAX ? value : value.putVarint(score));
    }
    return before;
  }

  @Override
  public long size() {
    return log.size();
  }
}

package io.pivotstream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Operation;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.format.HalfEdges;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;
import java.util.List;

/** Encodes changes as a router would for a graph that has one vertex task. */
public final class HalfEdgeBatches {
  private HalfEdgeBatches() {}

  public static ByteBuffer of(Ranking ranking, List<EdgeChange> changes) {
    Output out = new Output(0);
    for (EdgeChange change : changes) {
      byte[] u = change.u().getBytes(UTF_8);
      byte[] v = change.v().getBytes(UTF_8);
      boolean remove = change.op() == Operation.REMOVE;
      HalfEdges.write(out, remove, u, 0, u.length, ranking.fingerprint(change.v()));
      HalfEdges.write(out, remove, v, 0, v.length, ranking.fingerprint(change.u()));
    }
    return out.view();
  }
}

package io.pivotstream.topology.vertices;

import io.pivotstream.sketch.Neighbourhood;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.format.HalfEdges;
import io.pivotstream.topology.format.Output;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Walks the vertices of a page in order of fingerprint, as they are once its tail is applied.
 *
 * <pre>
 * page   = body's length (varint), body, tail
 * body   = any number of (fingerprint (8 bytes), {@link VertexIds}, {@link Neighbourhood})
 * tail   = {@link HalfEdges}, to the end
 * </pre>
 */
public final class PageCursor {
  private static final VertexIds NONE = new VertexIds(new byte[0], null);

  private final Ranking ranking;
  private final ByteBuffer body;
  private final PageTail tail;
  private final LongArrayList added = new LongArrayList();
  private final LongArrayList removed = new LongArrayList();

  private long fingerprint;
  private VertexIds ids = NONE;
  private int entryStart;
  private int neighbourhoodStart;

  /** Null while the vertex is as the body has it, which saves decoding it. */
  private @Nullable Neighbourhood changed;

  public PageCursor(ByteBuffer page, Ranking ranking, HalfEdges.Fingerprints fingerprints) {
    this.ranking = ranking;
    int bodyBytes = Output.getCount(page);
    int bodyEnd = page.position() + bodyBytes;
    this.body = page.duplicate().limit(bodyEnd);
    this.tail = new PageTail(page.position(bodyEnd), fingerprints);
  }

  /** A page with an empty tail. */
  static ByteBuffer pageOf(ByteBuffer body) {
    return new Output(10 + body.remaining()).putVarint(body.remaining()).put(body).view();
  }

  /** Moves to the next vertex that has anything to store, if there is one. */
  public boolean next() {
    while (body.hasRemaining() || tail.hasNext()) {
      boolean stored =
          body.hasRemaining()
              && (!tail.hasNext() || body.getLong(body.position()) <= tail.nextVertex());
      if (stored) {
        entryStart = body.position();
        fingerprint = body.getLong();
        ids = VertexIds.read(body);
        neighbourhoodStart = body.position();
        if (!tail.hasNext() || tail.nextVertex() != fingerprint) {
          Neighbourhood.skip(body);
          changed = null;
          return true;
        }
        changed = Neighbourhood.read(body, ranking.capacity(fingerprint));
      } else {
        fingerprint = tail.nextVertex();
        ids = new VertexIds(tail.nextId(), null);
        changed = Neighbourhood.empty(ranking.capacity(fingerprint));
      }
      applyChanges(changed);
      if (!changed.isEmpty()) {
        return true;
      }
    }
    return false;
  }

  public long fingerprint() {
    return fingerprint;
  }

  public VertexIds ids() {
    return ids;
  }

  public Neighbourhood neighbourhood() {
    return changed != null
        ? changed
        : Neighbourhood.read(
            body.duplicate().position(neighbourhoodStart), ranking.capacity(fingerprint));
  }

  /** Writes the vertex as an entry of a page's body. */
  void write(Output out) {
    if (changed == null) {
      out.put(body.array(), body.arrayOffset() + entryStart, body.position() - entryStart);
    } else {
      ids.write(out.putLong(fingerprint));
      changed.write(out.reserve(changed.byteSize()));
    }
  }

  private void applyChanges(Neighbourhood neighbourhood) {
    added.clear();
    removed.clear();
    ids = tail.take(ids, added, removed);
    neighbourhood.apply(added.elements(), added.size(), removed.elements(), removed.size());
  }
}

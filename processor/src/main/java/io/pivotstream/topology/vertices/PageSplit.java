package io.pivotstream.topology.vertices;

import io.pivotstream.topology.format.Output;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Cuts the vertices of a merged page into bodies of about equal size. */
public final class PageSplit {
  /** The size past which a page with more than one vertex is split. */
  public static final int PAGE_BYTES = 128 << 10;

  /** A page's body, and the lowest fingerprint that it can hold. */
  record Piece(long start, ByteBuffer body) {}

  private PageSplit() {}

  /**
   * The pieces, of which the first begins at {@code start}. With no vertex there are none, and the
   * page before takes over the range; only the very first page stays even then.
   */
  static List<Piece> of(long start, PageCursor vertices) {
    Output entries = new Output(2 * PAGE_BYTES);
    IntArrayList ends = new IntArrayList();
    while (vertices.next()) {
      vertices.write(entries);
      ends.add(entries.size());
    }
    ByteBuffer all = entries.view();
    int target = all.limit() / (1 + all.limit() / PAGE_BYTES);
    List<Piece> pieces = new ArrayList<>();
    long pieceStart = start;
    int from = 0;
    for (int index = 0; index + 1 < ends.size(); index++) {
      int end = ends.getInt(index);
      boolean hubFollows = ends.getInt(index + 1) - end > PAGE_BYTES;
      if (end - from >= target || hubFollows) {
        pieces.add(new Piece(pieceStart, all.slice(from, end - from)));
        pieceStart = all.getLong(end);
        from = end;
      }
    }
    if (all.limit() > from || start == Long.MIN_VALUE) {
      pieces.add(new Piece(pieceStart, all.slice(from, all.limit() - from)));
    }
    return pieces;
  }
}

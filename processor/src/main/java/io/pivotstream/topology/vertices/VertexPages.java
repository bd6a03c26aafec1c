package io.pivotstream.topology.vertices;

import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.HalfEdges;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * One partition's vertices, in pages that each cover a range of fingerprints. Small vertices share
 * a page, and a hub has one to itself.
 *
 * <p>Fingerprints are uniform, so any fold touches nearly every page. Rewriting them all would make
 * a change cost more as the graph grows. So a fold appends to a page's tail, and merges the tail
 * into the body only once it is a fair share of it.
 */
public final class VertexPages {
  /** A merge reads each chunk by itself, so a tail of many small ones is merged too. */
  private static final int MOST_TAIL_CHUNKS = 48;

  /** How eagerly a fold merges. */
  public enum Merging {
    /** While ingesting, when a merge would soon be repeated. */
    LAZY(1),
    /** Before a gather, which has to apply what is left in the tails. */
    EAGER(8);

    private final int bodyBytesPerTailByte;

    Merging(int bodyBytesPerTailByte) {
      this.bodyBytesPerTailByte = bodyBytesPerTailByte;
    }
  }

  private final KeyValueStore<Bytes, byte[]> store;
  private final Ranking ranking;
  private final boolean weighted;
  private final CostSketch costSketch;
  private List<PageInfo> directory;
  private long bytes;

  public VertexPages(KeyValueStore<Bytes, byte[]> store, Ranking ranking, boolean weighted) {
    this.store = store;
    this.weighted = weighted;
    this.ranking = ranking;
    this.costSketch = readCostSketch(Chunks.COST_SKETCH.read(store), ranking);
    List<PageInfo> stored = PageInfo.read(Chunks.DIRECTORY.read(store));
    this.directory = stored.isEmpty() ? List.of(new PageInfo(Long.MIN_VALUE, 0, 0, 0)) : stored;
    this.bytes = sum(directory);
  }

  public static CostSketch readCostSketch(ByteBuffer stored, Ranking ranking) {
    return stored.hasRemaining()
        ? CostSketch.fromBytes(ranking.seed(), new Output(0).put(stored).toBytes())
        : new CostSketch(ranking.seed());
  }

  long bytes() {
    return bytes;
  }

  /**
   * Takes in encoded {@link HalfEdges}, and says whether it merged every page that was due.
   *
   * @param mergeTime after this long it starts no more merges. Pages fill at the same pace, and
   *     removals can make each decode many sketches, so merging all could outlast a transaction.
   *     Which pages are merged changes how the vertices are stored, never what they are.
   */
  public boolean fold(ByteBuffer encoded, Merging merging, Duration mergeTime) {
    boolean first = directory.get(0).chunks() == 0 && encoded.hasRemaining();
    List<PageInfo> pages = first ? firstPages(encoded) : directory;
    Output[] shares = share(encoded, pages);
    List<PageInfo> folded = new ArrayList<>(pages.size());
    long mergeNanos = 0;
    boolean allMerged = true;
    for (int index = 0; index < pages.size(); index++) {
      PageInfo page = pages.get(index);
      Output news = shares[index];
      boolean due = isDue(page, news.size(), merging);
      if (first || (due && mergeNanos <= mergeTime.toNanos())) {
        long start = System.nanoTime();
        merge(page, news.view(), folded);
        mergeNanos += System.nanoTime() - start;
      } else {
        allMerged &= !due;
        int chunks = Chunks.page(page.start()).write(store, page.chunks(), news.view());
        int tailBytes = Math.addExact(page.tailBytes(), news.size());
        folded.add(new PageInfo(page.start(), chunks, page.bodyBytes(), tailBytes));
      }
    }
    if (!folded.equals(directory)) {
      directory = folded;
      bytes = sum(folded);
      Chunks.DIRECTORY.write(store, PageInfo.write(folded));
    }
    return allMerged;
  }

  /** Empty pages, cut at a sample of the vertices, so that each merge stays in a core's cache. */
  private List<PageInfo> firstPages(ByteBuffer encoded) {
    SortedSet<Long> starts = new TreeSet<>(List.of(Long.MIN_VALUE));
    HalfEdges half = new HalfEdges(encoded);
    for (int left = encoded.remaining() / PageSplit.PAGE_BYTES; left > 0 && half.next(); left--) {
      starts.add(half.vertex(ranking::fingerprint));
    }
    return starts.stream().map(start -> new PageInfo(start, 0, 0, 0)).toList();
  }

  /** Deals the half-edges out to the pages, and counts them in the cost sketch on the way. */
  private Output[] share(ByteBuffer encoded, List<PageInfo> pages) {
    long[] starts = pages.stream().mapToLong(PageInfo::start).toArray();
    Output[] shares = new Output[starts.length];
    int usual = encoded.remaining() / shares.length;
    Arrays.setAll(shares, page -> new Output(usual + usual / 4));
    HalfEdges.Fingerprints fingerprints = ranking::fingerprint;
    for (HalfEdges half = new HalfEdges(encoded); half.next(); ) {
      long vertex = half.vertex(fingerprints);
      half.copyTo(shares[pageOf(vertex, starts)]);
      costSketch.addHalfEdge(vertex, half.neighbour(), weighted, half.removes() ? -1 : 1);
    }
    if (encoded.hasRemaining()) {
      Chunks.COST_SKETCH.write(store, ByteBuffer.wrap(costSketch.toBytes()));
    }
    return shares;
  }

  /** A binary search with no branch to mispredict, as every one would be on random keys. */
  private static int pageOf(long vertex, long[] starts) {
    int low = 0;
    for (int left = starts.length; left > 1; left -= left >>> 1) {
      int middle = low + (left >>> 1);
      low = starts[middle] <= vertex ? middle : low;
    }
    return low;
  }

  private static boolean isDue(PageInfo page, int newBytes, Merging merging) {
    long tailBytes = (long) page.tailBytes() + newBytes;
    return tailBytes > 0
        && (tailBytes * merging.bodyBytesPerTailByte >= page.bodyBytes()
            || page.chunks() > MOST_TAIL_CHUNKS + page.bytes() / Format.MAX_BYTES);
  }

  /** Rewrites a page without a tail, as one page, as several, or as none if it is left empty. */
  private void merge(PageInfo page, ByteBuffer news, List<PageInfo> folded) {
    Output whole = new Output(Math.toIntExact(page.bytes() + news.remaining() + 16));
    if (page.chunks() == 0) {
      whole.putVarint(0);
    }
    Chunks.page(page.start()).read(store, page.chunks(), whole);
    PageCursor cursor = new PageCursor(whole.put(news).view(), ranking, ranking::fingerprint);

    int reused = 0;
    for (PageSplit.Piece piece : PageSplit.of(page.start(), cursor)) {
      int chunks = Chunks.page(piece.start()).write(store, 0, PageCursor.pageOf(piece.body()));
      folded.add(new PageInfo(piece.start(), chunks, piece.body().remaining(), 0));
      reused = piece.start() == page.start() ? chunks : reused;
    }
    Chunks.page(page.start()).delete(store, reused, page.chunks());
  }

  private static long sum(List<PageInfo> directory) {
    return directory.stream().mapToLong(PageInfo::bytes).sum();
  }
}

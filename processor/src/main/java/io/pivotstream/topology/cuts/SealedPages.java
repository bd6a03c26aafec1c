package io.pivotstream.topology.cuts;

import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.vertices.Chunks;
import io.pivotstream.topology.vertices.PageCursor;
import io.pivotstream.topology.vertices.PageInfo;
import io.pivotstream.topology.vertices.PageSplit;
import io.pivotstream.topology.vertices.VertexPages;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The interactive query: reads one partition's pages as they stood when it was sealed for a cut.
 *
 * <p>A RocksDB iterator reads one snapshot, the store has no cache, and the seal is its first key.
 * The seal is written after the cut's last page and changed before any later one. So if the
 * iterator sees the seal, it sees exactly the cut, however long it takes.
 *
 * <p>It may read writes that are not committed yet, which does no harm. They follow from committed
 * batches and barriers alone, so a task that is rolled back arrives at the same vertices again.
 */
public final class SealedPages implements AutoCloseable {
  /** Takes the frames of an {@link Adjacency}. Each is valid only during the call. */
  @FunctionalInterface
  public interface FrameSink {
    void accept(ByteBuffer frame) throws IOException;
  }

  private final ReadOnlyKeyValueStore<Bytes, byte[]> store;
  private final KeyValueIterator<Bytes, byte[]> entries;
  private final Ranking ranking;
  private final Output sequence = new Output(1024);
  private @Nullable KeyValue<Bytes, byte[]> entry;
  private Seal seal = Seal.NONE;
  private long storedBytes;

  private SealedPages(
      ReadOnlyKeyValueStore<Bytes, byte[]> store,
      KeyValueIterator<Bytes, byte[]> entries,
      Ranking ranking) {
    this.store = store;
    this.entries = entries;
    this.ranking = ranking;
  }

  /** Opens the partition's store, if it is sealed for this cut. */
  public static SealedPages open(
      ReadOnlyKeyValueStore<Bytes, byte[]> store, Ranking ranking, long cut)
      throws CutUnavailableException {
    SealedPages pages = new SealedPages(store, store.all(), ranking);
    try {
      pages.checkSeal(cut);
      return pages;
    } catch (CutUnavailableException | RuntimeException e) {
      pages.close();
      throw e;
    }
  }

  /** Gives the partition's {@link Adjacency}, a page at a time. */
  public void send(FrameSink sink) throws IOException {
    send(new long[0], sink);
  }

  /** Gives only the pages that would hold these vertices, or with none, all. */
  public void send(long[] vertices, FrameSink sink) throws IOException {
    List<PageInfo> directory = PageInfo.read(read(Chunks.DIRECTORY));
    byte[] costSketch = VertexPages.readCostSketch(read(Chunks.COST_SKETCH), ranking).toBytes();
    Output frame = new Output(PageSplit.PAGE_BYTES);
    for (PageInfo page : vertices.length == 0 ? directory : holding(vertices, directory)) {
      ByteBuffer bytes = vertices.length == 0 ? read(page) : seek(page);
      sink.accept(
          Adjacency.writeVertices(
              frame, new PageCursor(bytes, ranking, ranking::fingerprint), ranking));
    }

    sink.accept(Adjacency.writeEnd(frame, seal, storedBytes + seal.inboxBytes(), costSketch));
  }

  @Override
  public void close() {
    entries.close();
  }

  private static List<PageInfo> holding(long[] vertices, List<PageInfo> directory) {
    long[] starts = directory.stream().mapToLong(PageInfo::start).toArray();
    return Arrays.stream(vertices)
        .mapToInt(vertex -> Arrays.binarySearch(starts, vertex))
        .map(found -> found < 0 ? ~found - 1 : found)
        .filter(page -> page >= 0)
        .distinct()
        .mapToObj(directory::get)
        .toList();
  }

  /** Reads a page from a later snapshot, which has the cut's pages if the seal outlasts it. */
  private ByteBuffer seek(PageInfo page) throws IOException {
    Chunks chunks = Chunks.page(page.start());
    try (SealedPages later =
        new SealedPages(store, store.range(chunks.key(0), chunks.key(page.chunks())), ranking)) {
      open(store, ranking, seal.cut()).close();
      later.advance();
      return later.read(page);
    } catch (CutUnavailableException e) {
      throw new IOException("The seal was released.", e);
    }
  }

  private void checkSeal(long cut) throws CutUnavailableException {
    advance();
    seal = Seal.fromStored(read(Chunks.SEAL));
    if (seal.cut() > cut || (seal.cut() == cut && seal.stage() == Seal.Stage.RELEASED)) {
      throw new CutUnavailableException("it has given up the cut", seal.cut());
    }
    if (seal.cut() < cut || seal.stage() != Seal.Stage.SEALED) {
      throw new CutUnavailableException("it is not sealed yet", 0);
    }
  }

  /** A sequence that is no page. Valid until the next read. */
  private ByteBuffer read(Chunks chunks) {
    sequence.clear();
    byte[] value;
    int chunk = 0;
    do {
      value = append(chunks.key(chunk++));
    } while (value != null && Chunks.isFull(value));
    return sequence.view();
  }

  /** Exactly the chunks that the directory lists, which must add up to the size that it gives. */
  private ByteBuffer read(PageInfo page) {
    sequence.clear();
    for (int chunk = 0; chunk < page.chunks(); chunk++) {
      if (append(Chunks.page(page.start()).key(chunk)) == null) {
        throw Format.damaged(Chunks.WHAT);
      }
    }
    ByteBuffer in = sequence.view();
    if (!in.hasRemaining()
        || Varints.get(in) != page.bodyBytes()
        || in.remaining() != page.bytes()) {
      throw Format.damaged(Chunks.WHAT);
    }
    return sequence.view();
  }

  /** Passes over strays up to this key. If the key is there, adds its chunk to the sequence. */
  private byte @Nullable [] append(Bytes key) {
    while (entry != null && entry.key.compareTo(key) < 0) {
      advance();
    }
    if (entry == null || !entry.key.equals(key)) {
      return null;
    }
    byte[] value = entry.value;
    storedBytes += key.get().length + value.length;
    sequence.put(Format.open(value, Chunks.WHAT));
    advance();
    return value;
  }

  private void advance() {
    entry = entries.hasNext() ? entries.next() : null;
  }
}

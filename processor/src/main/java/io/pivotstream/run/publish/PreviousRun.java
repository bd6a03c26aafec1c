package io.pivotstream.run.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.resident.Update;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one run hands to the next, as the compacted memory topic holds it. It is written in the
 * transaction that publishes the labels, so it always agrees with them.
 *
 * <p>It is a full copy followed by each later run's difference, so that a small change to the graph
 * is a small write. When the differences have grown large, a new copy replaces everything.
 *
 * <pre>
 * key (4 bytes)  value
 * -1             version; chunks in the copy, chunks in all, next cluster (varints); method,
 *                effort, run's id, labels topic's id (each a varint length, then UTF-8)
 * 0, 1, …        {@link LabellingChunks}
 * </pre>
 *
 * Keys below -1 belong to others, such as {@code RuleRejects}.
 *
 * @param run the last run that succeeded, or empty
 * @param labelsTopicId Kafka's id and the partition count of the topic that has these labels
 */
public record PreviousRun(String run, String labelsTopicId, Extent extent) {
  static final PreviousRun EMPTY = new PreviousRun("", "", new Extent(0, 0, 0, 0));

  private static final int HEAD = -1;

  // The differences may have this many chunks, and one more for each so many bytes of the copy.
  private static final int DIFFERENCE_CHUNKS = 1000;
  private static final int COPY_BYTES_PER_DIFFERENCE_CHUNK = 2048;

  private static final int TRIFLING_BYTES = 64 << 10;
  private static final int TRIFLING_CHUNKS = 100;

  /** How much of the topic is in use. */
  public record Extent(int copyChunks, int chunks, long copyBytes, long differenceBytes) {
    boolean needsCopy() {
      return 2 * differenceBytes > copyBytes
          || chunks - copyChunks > DIFFERENCE_CHUNKS + copyBytes / COPY_BYTES_PER_DIFFERENCE_CHUNK;
    }

    /** A small graph's copy would otherwise take a transaction after nearly every update. */
    boolean isWorthACopyOfItsOwn() {
      return needsCopy()
          && (differenceBytes > TRIFLING_BYTES || chunks - copyChunks > TRIFLING_CHUNKS);
    }
  }

  /** With the labels that the topic holds. */
  record Stored(PreviousRun memory, Labelling labelling) {
    static final Stored NOTHING = new Stored(EMPTY, Labelling.empty());
  }

  /** Takes a record of the memory topic. */
  @FunctionalInterface
  interface RecordSink {
    void accept(byte[] key, byte @Nullable [] value);
  }

  /** Writes the records that turn this memory, of {@code before}, into the one returned. */
  PreviousRun update(
      Labelling before, Labelling next, String nextRun, String nextTopicId, RecordSink sink) {
    Consumer<Consumer<byte[]>> difference = chunks -> LabellingChunks.between(before, next, chunks);
    // The difference is made twice, first to measure it, so as never to hold it whole.
    boolean needsCopy = before.size() == 0 || append(difference, (key, value) -> {}).needsCopy();
    Extent grown = needsCopy ? copy(next, sink) : append(difference, sink);
    return new PreviousRun(nextRun, nextTopicId, grown)
        .writeHead(next.nextCluster(), next.method(), next.effort(), sink);
  }

  /** The same for an update, which always writes a difference. */
  PreviousRun update(Update update, String nextRun, RecordSink sink) {
    return new PreviousRun(
            nextRun, labelsTopicId, append(chunks -> LabellingChunks.of(update, chunks), sink))
        .writeHead(update.clusterIds().nextCluster(), update.method(), update.effort(), sink);
  }

  /** Writes the records that replace this memory, of {@code labelling}, with one copy. */
  PreviousRun copied(Labelling labelling, RecordSink sink) {
    return new PreviousRun(run, labelsTopicId, copy(labelling, sink))
        .writeHead(labelling.nextCluster(), labelling.method(), labelling.effort(), sink);
  }

  private Extent append(Consumer<Consumer<byte[]>> difference, RecordSink sink) {
    IntSummaryStatistics sizes = write(difference, extent.chunks(), sink);
    return new Extent(
        extent.copyChunks(),
        extent.chunks() + (int) sizes.getCount(),
        extent.copyBytes(),
        extent.differenceBytes() + sizes.getSum());
  }

  private static IntSummaryStatistics write(
      Consumer<Consumer<byte[]>> chunks, int first, RecordSink sink) {
    IntSummaryStatistics sizes = new IntSummaryStatistics();
    chunks.accept(
        chunk -> {
          sink.accept(key(first + (int) sizes.getCount()), chunk);
          sizes.accept(chunk.length);
        });
    return sizes;
  }

  private Extent copy(Labelling labelling, RecordSink sink) {
    IntSummaryStatistics sizes =
        write(all -> LabellingChunks.between(Labelling.empty(), labelling, all), 0, sink);
    int chunks = (int) sizes.getCount();
    IntStream.range(chunks, extent.chunks()).forEach(unused -> sink.accept(key(unused), null));
    return new Extent(chunks, chunks, sizes.getSum(), 0);
  }

  private PreviousRun writeHead(long nextCluster, Method method, Effort effort, RecordSink sink) {
    Output head = Format.start(128).putVarint(extent.copyChunks()).putVarint(extent.chunks());
    head.putVarint(nextCluster);
    for (String text : List.of(method.name(), effort.name(), run, labelsTopicId)) {
      head.putSized(text.getBytes(UTF_8));
    }
    sink.accept(key(HEAD), head.toBytes());
    return this;
  }

  private static byte[] key(int number) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
  }

  private static long bytes(List<byte[]> chunks) {
    return chunks.stream().mapToLong(chunk -> chunk.length).sum();
  }

  /** Takes the topic's records in order, then gives the memory that they amount to. */
  static final class Reader implements RecordSink {
    private final Map<Integer, byte[]> values = new HashMap<>();

    @Override
    public void accept(byte[] key, byte @Nullable [] value) {
      values.compute(ByteBuffer.wrap(key).getInt(), (number, replaced) -> value);
    }

    Stored finish(Storage storage) {
      if (values.keySet().stream().allMatch(key -> key < HEAD)) {
        return Stored.NOTHING;
      }
      ByteBuffer head = Format.open(value(HEAD), LabellingChunks.WHAT);
      int copyChunks = (int) Varints.get(head);
      int allChunks = (int) Varints.get(head);
      List<byte[]> chunks = new ArrayList<>();
      for (int number = 0; number < allChunks; number++) {
        chunks.add(value(number));
      }
      List<byte[]> copy = chunks.subList(0, copyChunks);
      List<byte[]> differences = chunks.subList(copyChunks, allChunks);
      Labelling.Builder builder = Labelling.builder(storage);
      LabellingChunks.join(copy, differences, builder);
      Labelling labelling =
          builder.build(Varints.get(head), Method.valueOf(text(head)), Effort.valueOf(text(head)));
      Extent extent = new Extent(copyChunks, allChunks, bytes(copy), bytes(differences));
      return new Stored(new PreviousRun(text(head), text(head), extent), labelling);
    }

    private byte[] value(int number) {
      byte[] value = values.get(number);
      if (value == null) {
        throw Format.damaged(LabellingChunks.WHAT);
      }
      return value;
    }

    private static String text(ByteBuffer in) {
      return new String(Output.getSized(in), UTF_8);
    }
  }
}

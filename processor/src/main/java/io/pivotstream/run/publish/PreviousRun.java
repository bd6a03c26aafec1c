package io.pivotstream.run.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
public record PreviousRun(Labelling labelling, String run, String labelsTopicId, Extent extent) {
  static final PreviousRun EMPTY =
      new PreviousRun(Labelling.empty(), "", "", new Extent(0, 0, 0, 0));

  private static final int HEAD = -1;
  private static final int MOST_DIFFERENCE_CHUNKS = 1000;

  /** How much of the topic is in use. */
  public record Extent(int copyChunks, int chunks, long copyBytes, long differenceBytes) {}

  /** Takes a record of the memory topic. */
  @FunctionalInterface
  interface RecordSink {
    void accept(byte[] key, byte @Nullable [] value);
  }

  /** Writes the records that turn this memory into the one returned. */
  PreviousRun update(Labelling next, String nextRun, String nextTopicId, RecordSink sink) {
    List<byte[]> chunks = LabellingChunks.between(labelling, next);
    Extent grown =
        new Extent(
            extent.copyChunks(),
            extent.chunks() + chunks.size(),
            extent.copyBytes(),
            extent.differenceBytes() + bytes(chunks));
    if (2 * grown.differenceBytes() > grown.copyBytes()
        || grown.chunks() - grown.copyChunks() > MOST_DIFFERENCE_CHUNKS) {
      if (labelling.size() > 0) {
        chunks = LabellingChunks.between(Labelling.empty(), next);
      }
      grown = new Extent(chunks.size(), chunks.size(), bytes(chunks), 0);
    }
    int number = grown.chunks() - chunks.size();
    for (byte[] chunk : chunks) {
      sink.accept(key(number++), chunk);
    }
    while (number < extent.chunks()) {
      sink.accept(key(number++), null);
    }
    Output head = Format.start(128).putVarint(grown.copyChunks()).putVarint(grown.chunks());
    head.putVarint(next.nextCluster());
    for (String text : List.of(next.method().name(), next.effort().name(), nextRun, nextTopicId)) {
      head.putSized(text.getBytes(UTF_8));
    }
    sink.accept(key(HEAD), head.toBytes());
    return new PreviousRun(next, nextRun, nextTopicId, grown);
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

    PreviousRun finish() {
      if (values.keySet().stream().allMatch(key -> key < HEAD)) {
        return EMPTY;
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
      Labelling.Builder builder = Labelling.builder();
      LabellingChunks.join(copy, differences, builder);
      Labelling labelling =
          builder.build(Varints.get(head), Method.valueOf(text(head)), Effort.valueOf(text(head)));
      Extent extent = new Extent(copyChunks, allChunks, bytes(copy), bytes(differences));
      return new PreviousRun(labelling, text(head), text(head), extent);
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

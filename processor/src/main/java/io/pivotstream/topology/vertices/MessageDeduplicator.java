package io.pivotstream.topology.vertices;

import io.pivotstream.client.RefusedException;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.RouterMessage;
import io.pivotstream.topology.format.SequenceNumbers;
import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Lets a vertex task take each {@link RouterMessage} exactly once, or stops it.
 *
 * <p>A number that was seen before is a replay if the group's offsets were moved back. If it comes
 * further on in the topic, its router has lost state and is using the number again. To tell the two
 * apart, key 3 holds the version, the last new message's offset, and the number of messages up to
 * it (two varints). An earlier release does not update that, which the number then shows.
 */
public final class MessageDeduplicator {
  private static final Bytes LAST = Bytes.wrap(new byte[] {3});

  private final KeyValueStore<Bytes, byte[]> store;
  private final int task;
  private final SequenceNumbers sequences;
  private long lastOffset = Long.MAX_VALUE;

  public MessageDeduplicator(KeyValueStore<Bytes, byte[]> store, int task, int routers) {
    this.store = store;
    this.task = task;
    this.sequences = new SequenceNumbers(store, routers);
    byte[] stored = store.get(LAST);
    if (stored != null) {
      ByteBuffer in = Format.open(stored, "a task's message counts");
      long offset = Varints.get(in);
      if (Varints.get(in) == sequences.total()) {
        lastOffset = offset;
      }
    }
  }

  /** Counts the message at this offset of the task's partition, unless it is a replay. */
  public boolean isNew(RouterMessage message, long offset) {
    long expected = sequences.next(message.router());
    if (message.sequence() > expected) {
      throw lost(
          "Vertex task %d is missing %d batches from router %d"
              .formatted(task, message.sequence() - expected, message.router()));
    }
    if (message.sequence() < expected) {
      if (offset > lastOffset) {
        throw lost(
            "Router %d has forgotten batches that it sent to vertex task %d"
                .formatted(message.router(), task));
      }
      return false;
    }
    sequences.advance(message.router());
    sequences.save();
    lastOffset = offset;
    store.put(LAST, Format.start(20).putVarint(offset).putVarint(sequences.total()).toBytes());
    return true;
  }

  private static RefusedException lost(String finding) {
    return new RefusedException(
        finding
            + ": an internal topic was deleted or lost records. Rebuild the graph with pivotstream"
            + " reset.");
  }
}

package io.pivotstream.topology.edges;

import static io.pivotstream.topology.edges.EdgeSet.NO_EDGE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.HashValue128;
import com.dynatrace.hash4j.hashing.Hasher128;
import com.dynatrace.hash4j.hashing.Hashing;
import io.pivotstream.client.EdgeSender;
import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.KeySink;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.topology.GraphSettings;
import io.pivotstream.topology.format.EdgeChanges;
import io.pivotstream.topology.format.Output;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Under {@code --edges keyed}, remembers the edge that each record key holds, and turns a record
 * into the removal of that edge and the add of the new one. The vertices count a pair once for each
 * key that holds it, and a gather takes its highest score.
 *
 * <p>In its {@link EdgeLog}, a key is the record key's 128-bit XXH3 hash under the graph's seed.
 * The value is the edge's add, as {@link EdgeChanges} has it, or nothing for a row that is no edge.
 */
public final class KeyedEdges implements KeySink {
  /** Hears of what is not a change. */
  public interface Anomalies {
    void selfLoop();

    /** {@code key} is the record's own, or else its pair's. */
    void unmatchedRemoval(byte[] key);
  }

  private final EdgeLog log;
  private final ScorePolicy scores;
  private final Hasher128 hasher;
  private final EdgeChanges.Sink changes;
  private final EdgeChanges.Sink removals;
  private final Anomalies anomalies;
  private final Output value = new Output(64);
  private byte @Nullable [] recordKey;

  // The halves of the keys that are being prefetched.
  private long[] highs = {};
  private long[] lows = {};

  public KeyedEdges(
      EdgeLog log, GraphSettings settings, EdgeChanges.Sink changes, Anomalies anomalies) {
    this.log = log;
    this.scores = settings.scores();
    this.hasher = Hashing.xxh3_128(settings.seed());
    this.changes = changes;
    this.removals =
        (add, u, uOffset, uLength, v, vOffset, vLength, score) ->
            changes.append(true, u, uOffset, uLength, v, vOffset, vLength, score);
    this.anomalies = anomalies;
  }

  /** Makes it quicker to {@link #read} these records. */
  public void prefetch(List<ConsumerRecord<byte[], byte[]>> records) {
    highs = LongArrays.grow(highs, records.size(), 0);
    lows = LongArrays.grow(lows, records.size(), 0);
    int count = 0;
    for (ConsumerRecord<byte[], byte[]> record : records) {
      if (record.key() != null) {
        HashValue128 hash = hasher.hashBytesTo128Bits(record.key());
        highs[count] = hash.getMostSignificantBits();
        lows[count++] = hash.getLeastSignificantBits();
      }
    }
    log.prefetch(highs, lows, count);
  }

  public void read(EdgeParser parser, byte @Nullable [] key, byte @Nullable [] record)
      throws MalformedException {
    recordKey = key;
    if (key == null) {
      parser.parse(record, this);
    } else {
      parser.parseKeyed(record, this);
    }
  }

  @Override
  public void accept(
      boolean remove,
      byte[] u,
      int uOffset,
      int uLength,
      byte[] v,
      int vOffset,
      int vLength,
      double score) {
    byte[] key = recordKey;
    if (key == null || hasTab(u, uOffset, uLength) || hasTab(v, vOffset, vLength)) {
      key = keyOf(new String(u, uOffset, uLength, UTF_8), new String(v, vOffset, vLength, UTF_8));
    }
    boolean loop = Arrays.equals(u, uOffset, uOffset + uLength, v, vOffset, vOffset + vLength);
    if (loop) {
      anomalies.selfLoop();
    }
    int given = loop || !scores.admits(score) ? NO_EDGE : scores.thousandths(score);
    if (remove) {
      // A removal that says that its pair was no edge need not find one.
      if (!removeKey(key) && given != NO_EDGE) {
        anomalies.unmatchedRemoval(key);
      }
      return;
    }
    value.clear();
    if (given != NO_EDGE) {
      EdgeChanges.write(value, false, u, uOffset, uLength, v, vOffset, vLength, given);
    }
    if (hold(key) && given != NO_EDGE) {
      changes.append(false, u, uOffset, uLength, v, vOffset, vLength, given);
    }
  }

  @Override
  public void holdNoEdge() {
    value.clear();
    hold(ownKey());
  }

  @Override
  public void remove() {
    if (!removeKey(ownKey())) {
      anomalies.unmatchedRemoval(ownKey());
    }
  }

  /** One that finds nothing is no anomaly: it follows a delete, or compaction took the row. */
  @Override
  public void tombstone() {
    removeKey(ownKey());
  }

  /** Has the key hold {@link #value}, removes its old edge, and says whether that is a change. */
  private boolean hold(byte[] key) {
    ByteBuffer old = find(key);
    if (old != null && old.equals(value.view())) {
      return false;
    }
    if (old != null) {
      EdgeChanges.read(old, removals);
    }
    log.put(value);
    return true;
  }

  private boolean removeKey(byte[] key) {
    ByteBuffer old = find(key);
    if (old != null) {
      EdgeChanges.read(old, removals);
      log.remove();
    }
    return old != null;
  }

  private @Nullable ByteBuffer find(byte[] key) {
    HashValue128 hash = hasher.hashBytesTo128Bits(key);
    return log.find(hash.getMostSignificantBits(), hash.getLeastSignificantBits());
  }

  /**
   * A record with no key gets the one that {@link EdgeSender} would give it. That has a tab between
   * the ids, so two pairs can share it if an id has one too. The place of the tab tells them apart.
   */
  private byte[] keyOf(String u, String v) {
    byte[] ofPair = EdgeSender.key(EdgeChange.add(u, v));
    if (recordKey != null && !Arrays.equals(recordKey, ofPair)) {
      return recordKey;
    }
    if (u.indexOf('\t') < 0 && v.indexOf('\t') < 0) {
      return ofPair;
    }
    int tab = (u.compareTo(v) <= 0 ? u : v).length();
    return new Output(0).put(ofPair, 0, ofPair.length).putByte(0xFF).putVarint(tab).toBytes();
  }

  private byte[] ownKey() {
    if (recordKey == null) {
      throw new IllegalStateException("Only a record with a key can leave its edge unnamed.");
    }
    return recordKey;
  }

  private static boolean hasTab(byte[] id, int offset, int length) {
    for (int at = offset; at < offset + length; at++) {
      if (id[at] == '\t') {
        return true;
      }
    }
    return false;
  }
}

package io.pivotstream.run.publish;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import it.unimi.dsi.fastutil.longs.Long2ObjectAVLTreeMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectSortedMap;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * The difference between two labellings, in chunks that each fit a record.
 *
 * <pre>
 * chunk  = version, any number of vertices in order of fingerprint
 * vertex = fingerprint  cluster + 1, or 0 if gone  unless gone: hash     id's length  id
 *          8 bytes      varint                                  8 bytes  varint       UTF-8
 * </pre>
 */
final class LabellingChunks {
  static final String WHAT = "the memory topic";

  private static final int CHUNK_BYTES = Format.MAX_BYTES - 2048;
  private static final long GONE = -1;

  @SuppressWarnings("ArrayRecordComponent")
  private record Entry(long fingerprint, long cluster, long hash, byte[] id) {}

  private LabellingChunks() {}

  /** The chunks that turn one labelling into another; from the empty one, a full copy. */
  static List<byte[]> between(Labelling before, Labelling after) {
    List<byte[]> chunks = new ArrayList<>();
    Output out = Format.start(1024);
    int old = 0;
    int now = 0;
    while (old < before.size() || now < after.size()) {
      int order =
          old == before.size()
              ? 1
              : now == after.size()
                  ? -1
                  : Long.compare(before.fingerprint(old), after.fingerprint(now));
      if (order < 0) {
        out.putLong(before.fingerprint(old)).putVarint(GONE + 1);
      } else if (order > 0
          || before.cluster(old) != after.cluster(now)
          || before.hash(old) != after.hash(now)) {
        out.putLong(after.fingerprint(now)).putVarint(after.cluster(now) + 1);
        out.putLong(after.hash(now)).putSized(after.idBytes(now));
      }
      old += order <= 0 ? 1 : 0;
      now += order >= 0 ? 1 : 0;
      if (out.size() >= CHUNK_BYTES) {
        chunks.add(out.toBytes());
        out = Format.start(Format.MAX_BYTES);
      }
    }
    if (out.size() > 1) {
      chunks.add(out.toBytes());
    }
    return chunks;
  }

  /** Adds to {@code into} what a full copy holds once the later differences are applied. */
  static void join(List<byte[]> copy, List<byte[]> differences, Labelling.Builder into) {
    Long2ObjectSortedMap<Entry> latest = new Long2ObjectAVLTreeMap<>();
    read(differences, entry -> latest.put(entry.fingerprint(), entry));
    Queue<Entry> changed = new ArrayDeque<>(latest.values());
    read(
        copy,
        entry -> {
          while (!changed.isEmpty() && changed.element().fingerprint() <= entry.fingerprint()) {
            add(changed.remove(), into);
          }
          if (!latest.containsKey(entry.fingerprint())) {
            add(entry, into);
          }
        });
    changed.forEach(entry -> add(entry, into));
  }

  private static void add(Entry entry, Labelling.Builder into) {
    if (entry.cluster() != GONE) {
      into.add(entry.fingerprint(), entry.id(), entry.hash(), entry.cluster());
    }
  }

  private static void read(List<byte[]> chunks, Consumer<Entry> each) {
    for (byte[] chunk : chunks) {
      ByteBuffer in = Format.open(chunk, WHAT);
      while (in.hasRemaining()) {
        long fingerprint = in.getLong();
        long cluster = Varints.get(in) - 1;
        each.accept(
            cluster == GONE
                ? new Entry(fingerprint, GONE, 0, new byte[0])
                : new Entry(fingerprint, cluster, in.getLong(), Output.getSized(in)));
      }
    }
  }
}

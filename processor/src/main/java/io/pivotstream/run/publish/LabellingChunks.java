package io.pivotstream.run.publish;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.resident.Update;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the entries of a labelling, or those that have changed, in chunks that each fit a record.
 *
 * <pre>
 * chunk  = version, any number of vertices; in a full copy, in order of fingerprint
 * vertex = fingerprint  cluster + 1, or 0 if gone  unless gone: hash     id's length  id
 *          8 bytes      varint                                  8 bytes  varint       UTF-8
 * </pre>
 */
final class LabellingChunks {
  static final String WHAT = "the memory topic";

  private static final int CHUNK_BYTES = Format.MAX_BYTES - 2048;
  private static final long GONE = Update.NO_CLUSTER;

  private final Consumer<byte[]> sink;
  private Output out = Format.start(1024);

  private LabellingChunks(Consumer<byte[]> sink) {
    this.sink = sink;
  }

  /** Gives the chunks that turn one labelling into another; from the empty one, a full copy. */
  static void between(Labelling before, Labelling after, Consumer<byte[]> sink) {
    LabellingChunks chunks = new LabellingChunks(sink);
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
        chunks.add(before.fingerprint(old), GONE, 0, new byte[0]);
      } else if (order > 0
          || before.cluster(old) != after.cluster(now)
          || before.hash(old) != after.hash(now)) {
        chunks.add(after.fingerprint(now), after.cluster(now), after.hash(now), after.idBytes(now));
      }
      old += order <= 0 ? 1 : 0;
      now += order >= 0 ? 1 : 0;
    }
    chunks.finish();
  }

  static void of(Update update, Consumer<byte[]> sink) {
    LabellingChunks chunks = new LabellingChunks(sink);
    update
        .changes()
        .forEach(one -> chunks.add(one.fingerprint(), one.cluster(), one.hash(), one.id()));
    chunks.finish();
  }

  /** Adds to {@code into} what a full copy holds once the later differences are applied. */
  static void join(List<byte[]> copy, List<byte[]> differences, Labelling.Builder into) {
    LongArrayList fingerprints = new LongArrayList();
    LongArrayList places = new LongArrayList();
    for (int chunk = 0; chunk < differences.size(); chunk++) {
      for (ByteBuffer in = Format.open(differences.get(chunk), WHAT);
          in.hasRemaining();
          read(in, null)) {
        fingerprints.add(in.getLong(in.position()));
        places.add((long) chunk << Integer.SIZE | in.position());
      }
    }
    LongArrays.radixSort(fingerprints.elements(), places.elements(), 0, places.size());
    IntConsumer addIfLatest =
        index -> {
          if (index + 1 == places.size()
              || fingerprints.getLong(index + 1) != fingerprints.getLong(index)) {
            long place = places.getLong(index);
            read(
                ByteBuffer.wrap(differences.get((int) (place >> Integer.SIZE)))
                    .position((int) place),
                into);
          }
        };
    int next = 0;
    for (byte[] chunk : copy) {
      for (ByteBuffer in = Format.open(chunk, WHAT); in.hasRemaining(); ) {
        long fingerprint = in.getLong(in.position());
        for (; next < places.size() && fingerprints.getLong(next) <= fingerprint; next++) {
          addIfLatest.accept(next);
        }
        read(in, next > 0 && fingerprints.getLong(next - 1) == fingerprint ? null : into);
      }
    }
    IntStream.range(next, places.size()).forEach(addIfLatest);
  }

  /** Passes over one vertex, and adds it unless it is gone. */
  private static void read(ByteBuffer in, Labelling.@Nullable Builder into) {
    long fingerprint = in.getLong();
    long cluster = Varints.get(in) - 1;
    if (cluster != GONE) {
      long hash = in.getLong();
      byte[] id = Output.getSized(in);
      if (into != null) {
        into.add(fingerprint, id, hash, cluster);
      }
    }
  }

  private void add(long fingerprint, long cluster, long hash, byte[] id) {
    out.putLong(fingerprint).putVarint(cluster + 1);
    if (cluster != GONE) {
      out.putLong(hash).putSized(id);
    }
    if (out.size() >= CHUNK_BYTES) {
      finish();
      out = Format.start(Format.MAX_BYTES);
    }
  }

  private void finish() {
    if (out.size() > 1) {
      sink.accept(out.toBytes());
    }
  }
}

package io.pivotstream.run.gather;

import io.pivotstream.clustering.storage.ByteArray;
import io.pivotstream.clustering.storage.Storage;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Holds one partition's frames off the heap until its turn comes. */
final class FrameSpool {
  private final ByteArray bytes;
  private final IntArrayList lengths = new IntArrayList();
  private final long startedAt = System.nanoTime();
  private long end;

  FrameSpool(Storage storage, long expectedBytes) {
    bytes = storage.bytes(0);
    bytes.reserve(expectedBytes);
  }

  /** The {@link System#nanoTime} at which the partition was asked for. */
  long startedAt() {
    return startedAt;
  }

  long size() {
    return end;
  }

  boolean isEmpty() {
    return lengths.isEmpty();
  }

  void add(ByteBuffer frame) {
    bytes.ensure(end + frame.remaining());
    bytes.write(end, frame.array(), frame.arrayOffset() + frame.position(), frame.remaining());
    end += frame.remaining();
    lengths.add(frame.remaining());
  }

  /** Gives the frames in order, and frees their room. */
  void drain(Consumer<byte[]> sink) {
    long start = 0;
    for (int length : lengths) {
      byte[] frame = new byte[length];
      bytes.read(start, frame, 0, length);
      start += length;
      sink.accept(frame);
    }
    free();
  }

  void free() {
    bytes.free();
  }
}

package io.pivotstream.topology.vertices;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * One line of a vertex task's directory of pages.
 *
 * <pre>
 * start    chunks  body's bytes  tail's bytes
 * 8 bytes  varint  varint        varint
 * </pre>
 *
 * @param start the lowest fingerprint that the page can hold
 */
public record PageInfo(long start, int chunks, int bodyBytes, int tailBytes) {
  public long bytes() {
    return (long) bodyBytes + tailBytes;
  }

  static ByteBuffer write(List<PageInfo> directory) {
    Output out = new Output(16 * directory.size());
    for (PageInfo page : directory) {
      out.putLong(page.start).putVarint(page.chunks);
      out.putVarint(page.bodyBytes).putVarint(page.tailBytes);
    }
    return out.view();
  }

  public static List<PageInfo> read(ByteBuffer in) {
    List<PageInfo> directory = new ArrayList<>();
    while (in.hasRemaining()) {
      directory.add(
          new PageInfo(
              in.getLong(), (int) Varints.get(in), (int) Varints.get(in), (int) Varints.get(in)));
    }
    return directory;
  }
}

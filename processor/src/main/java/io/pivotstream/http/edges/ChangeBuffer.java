package io.pivotstream.http.edges;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.http.requests.Problem;
import io.pivotstream.input.ChangeSink;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Operation;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds a request's changes until all are known to be good: a few in memory, and more in a
 * temporary file that is unlinked as it is opened.
 *
 * <pre>
 * count × (remove   length of u   u      length of v   v      score)
 *          1 byte   2 bytes       UTF-8  2 bytes       UTF-8  8 bytes
 * </pre>
 */
public final class ChangeBuffer implements ChangeSink, AutoCloseable {
  private static final int LONGEST_CHANGE = 13 + 2 * Limits.ID_BYTES;

  private final ByteBuffer buffer = ByteBuffer.allocate(64 << 10);
  private @Nullable FileChannel file;
  private int count;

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
    if (buffer.remaining() < LONGEST_CHANGE) {
      spill();
    }
    buffer.put((byte) (remove ? 1 : 0));
    buffer.putShort((short) uLength).put(u, uOffset, uLength);
    buffer.putShort((short) vLength).put(v, vOffset, vLength).putDouble(score);
    count++;
  }

  int count() {
    return count;
  }

  /** Gives the changes in the order in which they came, as often as it is called. */
  public void forEach(Consumer<EdgeChange> each) {
    try {
      DataInputStream in = new DataInputStream(fromTheStart());
      for (int change = 0; change < count; change++) {
        Operation op = in.readBoolean() ? Operation.REMOVE : Operation.ADD;
        String u = readId(in);
        String v = readId(in);
        double score = in.readDouble();
        each.accept(new EdgeChange(op, u, v, Double.isNaN(score) ? null : score));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  /** Closing the stream would close the file, so that is left to {@link #close}. */
  private InputStream fromTheStart() throws IOException {
    if (file == null) {
      return new ByteArrayInputStream(buffer.array(), 0, buffer.position());
    }
    spill();
    return new BufferedInputStream(Channels.newInputStream(file.position(0)));
  }

  private void spill() {
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("pivotstream-edges", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      buffer.flip();
      while (buffer.hasRemaining()) {
        file.write(buffer);
      }
      buffer.clear();
    } catch (IOException e) {
      throw new Problem(
          507,
          "Cannot keep the body in the temporary directory (%s). Make room, or send it in parts."
              .formatted(e.getMessage()));
    }
  }

  private static String readId(DataInputStream in) throws IOException {
    byte[] id = new byte[in.readUnsignedShort()];
    in.readFully(id);
    return new String(id, UTF_8);
  }
}

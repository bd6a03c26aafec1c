package io.pivotstream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Labels and events as {@code label.avsc} and {@code event.avsc} have them. They are two flat
 * records, so no client needs Avro's library for them. A later field must come last.
 *
 * <pre>
 * value   = 0 (1 byte), schema id (4 bytes), the fields in order
 * int     = zigzag varint
 * string  = length (int), UTF-8
 * union   = branch (int), its value
 * array   = count (int) and the items, unless it is empty; 0 (int)
 * </pre>
 */
final class AvroResults {
  private static final int HEADER_BYTES = 5;

  private AvroResults() {}

  static byte[] write(Label label, int schemaId) {
    ByteArrayOutputStream out = start(schemaId);
    putString(out, label.vertex());
    putString(out, label.cluster());
    String previous = label.previous();
    putInt(out, previous == null ? 0 : 1);
    if (previous != null) {
      putString(out, previous);
    }
    putString(out, label.run());
    return out.toByteArray();
  }

  static byte[] write(ClusterEvent event, int schemaId) {
    ByteArrayOutputStream out = start(schemaId);
    putString(out, event.run());
    putString(out, event.type().name().toLowerCase(Locale.ROOT));
    putString(out, event.cluster());
    if (!event.from().isEmpty()) {
      putInt(out, event.from().size());
      event.from().forEach(cluster -> putString(out, cluster));
    }
    putInt(out, 0);
    putInt(out, event.size());
    return out.toByteArray();
  }

  static Label readLabel(byte[] value) {
    return read(
        value,
        "Label",
        in ->
            new Label(
                getString(in),
                getString(in),
                getInt(in) == 0 ? null : getString(in),
                getString(in)));
  }

  static ClusterEvent readEvent(byte[] value) {
    return read(
        value,
        "ClusterEvent",
        in ->
            new ClusterEvent(
                getString(in),
                ClusterEvent.Type.valueOf(getString(in).toUpperCase(Locale.ROOT)),
                getString(in),
                getStrings(in),
                getInt(in)));
  }

  private static <T> T read(byte[] value, String what, Function<ByteBuffer, T> fields) {
    try {
      return fields.apply(ByteBuffer.wrap(value).position(HEADER_BYTES));
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new SerializationException("Not a " + what + " in Avro", e);
    }
  }

  private static ByteArrayOutputStream start(int schemaId) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(96);
    out.writeBytes(ByteBuffer.allocate(HEADER_BYTES).putInt(1, schemaId).array());
    return out;
  }

  private static void putString(ByteArrayOutputStream out, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    putInt(out, bytes.length);
    out.writeBytes(bytes);
  }

  /** None here is negative. */
  private static void putInt(ByteArrayOutputStream out, int number) {
    long rest = 2L * number;
    for (; rest > 0x7F; rest >>>= 7) {
      out.write((int) rest | 0x80);
    }
    out.write((int) rest);
  }

  private static List<String> getStrings(ByteBuffer in) {
    List<String> strings = new ArrayList<>();
    for (int count = getInt(in); count > 0; count = getInt(in)) {
      for (int item = 0; item < count; item++) {
        strings.add(getString(in));
      }
    }
    return strings;
  }

  private static String getString(ByteBuffer in) {
    int length = getInt(in);
    if (length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[length];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }

  private static int getInt(ByteBuffer in) {
    long zigzag = 0;
    for (int shift = 0; shift < Integer.SIZE; shift += 7) {
      byte next = in.get();
      zigzag |= (next & 0x7FL) << shift;
      if (next >= 0 && zigzag % 2 == 0 && zigzag / 2 <= Integer.MAX_VALUE) {
        return (int) (zigzag / 2);
      }
      if (next >= 0) {
        break;
      }
    }
    throw new IllegalArgumentException("A length or a count is out of range.");
  }
}

package io.pivotstream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Writes labels and events in each {@link OutputFormat}, and reads them in any. Reading needs no
 * registry.
 */
public final class Results {
  private static final byte[] WRAPPER_START = "{\"schema\":".getBytes(UTF_8);

  private static final byte[] BEFORE_LABEL =
      beforePayload(
          "Label",
          """
          {"field":"vertex","type":"string","optional":false},\
          {"field":"cluster","type":"string","optional":false},\
          {"field":"previous","type":"string","optional":true},\
          {"field":"run","type":"string","optional":false}""");

  private static final byte[] BEFORE_EVENT =
      beforePayload(
          "ClusterEvent",
          """
          {"field":"run","type":"string","optional":false},\
          {"field":"type","type":"string","optional":false},\
          {"field":"cluster","type":"string","optional":false},\
          {"field":"from","type":"array","items":{"type":"string","optional":false},"optional":false},\
          {"field":"size","type":"int32","optional":false}""");

  private Results() {}

  record WrappedLabel(Label payload) {}

  record WrappedEvent(ClusterEvent payload) {}

  /** {@code schemaId} is that of {@link #labelAvroSchema}, and counts only for Avro. */
  public static byte[] write(Label label, OutputFormat format, int schemaId) {
    return switch (format) {
      case JSON -> Json.write(label);
      case CONNECT -> wrap(BEFORE_LABEL, Json.write(label));
      case AVRO -> AvroResults.write(label, schemaId);
    };
  }

  /** {@code schemaId} is that of {@link #eventAvroSchema}, and counts only for Avro. */
  public static byte[] write(ClusterEvent event, OutputFormat format, int schemaId) {
    return switch (format) {
      case JSON -> Json.write(event);
      case CONNECT -> wrap(BEFORE_EVENT, Json.write(event));
      case AVRO -> AvroResults.write(event, schemaId);
    };
  }

  /**
   * Reads a label that pivotstream wrote.
   *
   * @throws SerializationException if the bytes are no label
   */
  public static Label readLabel(byte[] value) {
    if (isAvro(value)) {
      return AvroResults.readLabel(value);
    }
    return isWrapped(value)
        ? required(Json.read(value, WrappedLabel.class).payload())
        : Json.read(value, Label.class);
  }

  /**
   * Reads an event that pivotstream wrote.
   *
   * @throws SerializationException if the bytes are no event
   */
  public static ClusterEvent readEvent(byte[] value) {
    if (isAvro(value)) {
      return AvroResults.readEvent(value);
    }
    return isWrapped(value)
        ? required(Json.read(value, WrappedEvent.class).payload())
        : Json.read(value, ClusterEvent.class);
  }

  public static String labelAvroSchema() {
    return resource("label.avsc");
  }

  public static String eventAvroSchema() {
    return resource("event.avsc");
  }

  private static boolean isAvro(byte[] value) {
    return value.length > 0 && value[0] == 0;
  }

  private static boolean isWrapped(byte[] value) {
    int length = WRAPPER_START.length;
    return value.length > length && Arrays.equals(value, 0, length, WRAPPER_START, 0, length);
  }

  private static <T> T required(T payload) {
    if (payload == null) {
      throw new SerializationException("Connect's wrapper has no payload");
    }
    return payload;
  }

  private static byte[] beforePayload(String name, String fields) {
    return ("{\"schema\":{\"type\":\"struct\",\"name\":\"io.pivotstream.%s\",\"optional\":false,"
            + "\"fields\":[%s]},\"payload\":")
        .formatted(name, fields)
        .getBytes(UTF_8);
  }

  private static byte[] wrap(byte[] before, byte[] payload) {
    ByteBuffer out = ByteBuffer.allocate(before.length + payload.length + 1);
    return out.put(before).put(payload).put((byte) '}').array();
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Results.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

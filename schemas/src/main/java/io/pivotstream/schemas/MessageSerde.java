package io.pivotstream.schemas;

import java.util.function.Function;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/**
 * Kafka serdes for the values on a graph's topics. Keys are strings. Null stays null, so a
 * tombstone passes through. Labels and events are read in any {@link OutputFormat}.
 *
 * <pre>{@code
 * KTable<String, Label> labels =
 *     builder.table(Topics.of("people").labels(), Consumed.with(Serdes.String(), MessageSerde.label()));
 * }</pre>
 */
public final class MessageSerde<T> implements Serde<T> {
  private final Function<byte[], T> reader;

  private MessageSerde(Class<T> type) {
    this(json -> Json.read(json, type));
  }

  private MessageSerde(Function<byte[], T> reader) {
    this.reader = reader;
  }

  public static MessageSerde<EdgeChange> edge() {
    return new MessageSerde<>(EdgeChange.class);
  }

  public static MessageSerde<Command> command() {
    return new MessageSerde<>(Command.class);
  }

  public static MessageSerde<Rule> rule() {
    return new MessageSerde<>(Rule.class);
  }

  public static MessageSerde<Label> label() {
    return new MessageSerde<>(Results::readLabel);
  }

  public static MessageSerde<ClusterEvent> event() {
    return new MessageSerde<>(Results::readEvent);
  }

  public static MessageSerde<Summary> summary() {
    return new MessageSerde<>(Summary.class);
  }

  public static MessageSerde<Reject> reject() {
    return new MessageSerde<>(Reject.class);
  }

  @Override
  public Serializer<T> serializer() {
    return (topic, message) -> message == null ? null : Json.write(message);
  }

  @Override
  public Deserializer<T> deserializer() {
    return (topic, value) -> value == null ? null : reader.apply(value);
  }
}

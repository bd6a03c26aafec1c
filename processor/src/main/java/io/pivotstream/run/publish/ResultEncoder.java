package io.pivotstream.run.publish;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.registry.RegistryClient;
import io.pivotstream.client.internals.registry.RegistryException;
import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.schemas.Results;
import io.pivotstream.schemas.Topics;
import org.jspecify.annotations.Nullable;

/**
 * Writes what a run publishes: labels and events as {@code --output} says, and the rest as JSON.
 */
public final class ResultEncoder {
  private record SchemaIds(int label, int event) {}

  private final OutputFormat format;
  private final Topics topics;
  private final @Nullable RegistryClient registry;
  private volatile @Nullable SchemaIds ids;

  /** Only Avro needs the registry. */
  public ResultEncoder(OutputFormat format, Topics topics, @Nullable RegistryClient registry) {
    this.format = format;
    this.topics = topics;
    this.registry = registry;
  }

  /**
   * Asks the registry for the ids of the schemas, unless it has told them. Call it where a refusal
   * fails only the run, before anything is sent.
   */
  public void prepare() {
    schemaIds();
  }

  public byte[] encode(Object message) {
    if (message instanceof Label label) {
      return Results.write(label, format, schemaIds().label);
    }
    return message instanceof ClusterEvent event
        ? Results.write(event, format, schemaIds().event)
        : Json.write(message);
  }

  private SchemaIds schemaIds() {
    SchemaIds found = ids;
    if (found == null) {
      try {
        found =
            format != OutputFormat.AVRO || registry == null
                ? new SchemaIds(0, 0)
                : new SchemaIds(
                    registry.idOf(topics.labels() + "-value", Results.labelAvroSchema()),
                    registry.idOf(topics.events() + "-value", Results.eventAvroSchema()));
      } catch (RegistryException e) {
        throw new RefusedException("Cannot publish in Avro. " + e.reason(), e);
      }
      ids = found;
    }
    return found;
  }
}

package io.pivotstream.input.records;

import io.pivotstream.input.MalformedException;
import org.jspecify.annotations.Nullable;

/** Finds the decoder for the schema that a record's {@linkplain RegistryHeader header} names. */
@FunctionalInterface
public interface SchemaSource {
  /** For a graph with no registry. */
  SchemaSource NONE =
      id -> {
        throw new MalformedException(
            ("the record has a Schema Registry header, for schema %d, and is not JSON. To read Avro"
                    + " or Protobuf, give --schema-registry.")
                .formatted(id));
      };

  /**
   * The decoder, or null for a JSON Schema.
   *
   * @throws MalformedException if there is no such schema, or it cannot be read
   */
  @Nullable RecordDecoder decoder(int id) throws MalformedException;
}

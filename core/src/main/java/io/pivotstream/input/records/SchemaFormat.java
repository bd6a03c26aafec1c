package io.pivotstream.input.records;

import io.pivotstream.input.MalformedException;
import java.util.List;

/**
 * A binary format whose schemas a registry holds. Formats are found with {@link
 * java.util.ServiceLoader}, so that their libraries are needed only by those who read them.
 */
public interface SchemaFormat {
  /** The registry's {@code schemaType}, such as {@code AVRO}. */
  String type();

  /**
   * The decoder for records that were written with this schema.
   *
   * @param references the schemas that it refers to, each after those that it refers to in turn
   * @throws MalformedException if the text is no schema
   */
  RecordDecoder decoder(String schema, List<String> references) throws MalformedException;
}

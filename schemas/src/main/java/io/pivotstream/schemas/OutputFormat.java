package io.pivotstream.schemas;

/** The form of the values on a graph's labels and events topics. Keys are plain strings in all. */
public enum OutputFormat {
  JSON,
  /** JSON in the {@code schema} and {@code payload} wrapper of Kafka Connect's JsonConverter. */
  CONNECT,
  /** Avro, behind a Schema Registry's 5-byte header. */
  AVRO
}

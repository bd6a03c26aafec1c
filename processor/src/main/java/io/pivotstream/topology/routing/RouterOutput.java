package io.pivotstream.topology.routing;

import io.pivotstream.schemas.Reject;

/** What leaves a router: a message for a vertex task, or a record that it could not use. */
public sealed interface RouterOutput {
  @SuppressWarnings("ArrayRecordComponent") // Handed straight to the producer.
  record Message(int partition, byte[] bytes) implements RouterOutput {}

  record Rejected(Reject reject) implements RouterOutput {}
}

package io.pivotstream.topology;

import io.pivotstream.schemas.Reject;

/** What leaves a router: a message for a vertex task, or a record that it could not use. */
sealed interface Routed {
  @SuppressWarnings("ArrayRecordComponent") // Handed straight to the producer.
  record Message(int partition, byte[] bytes) implements Routed {}

  record Rejected(Reject reject) implements Routed {}
}

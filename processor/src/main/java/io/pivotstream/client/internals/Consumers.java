package io.pivotstream.client.internals;

import java.time.Duration;
import org.apache.kafka.clients.consumer.Consumer;

/** Closes consumers in a way that every supported version of Kafka's client has. */
public final class Consumers {
  private Consumers() {}

  /** Does not wait for the brokers. */
  @SuppressWarnings("deprecation") // Its successor needs Kafka 4.1.
  public static void closeAtOnce(Consumer<?, ?> consumer) {
    consumer.close(Duration.ZERO);
  }
}

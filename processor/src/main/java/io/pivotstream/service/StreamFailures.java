package io.pivotstream.service;

import io.pivotstream.client.KafkaFailures;
import io.pivotstream.client.RefusedException;
import io.pivotstream.run.Deployment;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.ProcessorStateException;

/** Decides what the death of a stream thread means for its instance. */
final class StreamFailures {
  private StreamFailures() {}

  /** Why the instance must stop, or nothing if a new thread may well fare better. */
  static Optional<RuntimeException> fatal(Throwable failure, Deployment deployment) {
    List<Throwable> chain =
        Stream.iterate(failure, one -> one != null, Throwable::getCause).toList();
    for (Throwable cause : chain) {
      if (cause instanceof InvalidOffsetException lost) {
        for (var partition : lost.partitions()) {
          if (partition.topic().equals(deployment.topics().edges())) {
            boolean added = partition.partition() >= deployment.settings().routers();
            return refuse(
                added
                    ? deployment.settings().repartitioned(partition.topic())
                    : deployment.inputLost(partition),
                failure);
          }
        }
        return refuse("An internal topic has lost its records or offsets. Start again.", failure);
      }
      if (cause instanceof MissingSourceTopicException) {
        return refuse("One of the graph's topics was deleted. Start again to see which.", failure);
      }
      if (cause instanceof OutOfMemoryError) {
        return refuse("The heap is full. Give the instance more with JAVA_OPTS=-Xmx….", failure);
      }
      if (cause instanceof RecordTooLargeException) {
        return refuse(
            "Kafka refuses a record as too large. Allow the graph's topics at least 512 KiB with"
                + " max.message.bytes.",
            failure);
      }
    }
    RuntimeException explained = KafkaFailures.explain("process the stream", failure);
    Throwable root = chain.get(chain.size() - 1);
    boolean local = chain.stream().anyMatch(ProcessorStateException.class::isInstance);
    boolean passing = root instanceof KafkaException || (root instanceof IOException && !local);
    return explained instanceof RefusedException || !passing
        ? Optional.of(explained)
        : Optional.empty();
  }

  private static Optional<RuntimeException> refuse(String message, Throwable cause) {
    return Optional.of(new RefusedException(message, cause));
  }
}

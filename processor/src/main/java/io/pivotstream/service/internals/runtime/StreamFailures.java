package io.pivotstream.service.internals.runtime;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.topology.GraphSettings;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.NoOffsetForPartitionException;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.ProcessorStateException;

/** Decides what the death of a stream thread means for its instance. */
final class StreamFailures {
  private StreamFailures() {}

  /** Why the instance must stop, or nothing if a new thread may well fare better. */
  static Optional<RuntimeException> fatal(Throwable failure, GraphAdmin graphAdmin) {
    try {
      // A changed topic shows in many ways, of which none names the cause.
      graphAdmin.checkTopics();
    } catch (RefusedException e) {
      return Optional.of(e);
    } catch (UnavailableException e) {
      failure.addSuppressed(e);
    }
    List<Throwable> chain = KafkaFailures.causes(failure);
    for (Throwable cause : chain) {
      if (cause instanceof InvalidOffsetException invalid) {
        try {
          return refuse(whyInvalid(invalid, graphAdmin), failure);
        } catch (UnavailableException e) {
          return Optional.empty(); // The next thread meets it again, when Kafka can say why.
        }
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
    Throwable root = KafkaFailures.rootOf(failure);
    boolean local = chain.stream().anyMatch(ProcessorStateException.class::isInstance);
    boolean passing = root instanceof KafkaException || (root instanceof IOException && !local);
    return explained instanceof RefusedException || !passing
        ? Optional.of(explained)
        : Optional.empty();
  }

  private static String whyInvalid(InvalidOffsetException invalid, GraphAdmin graphAdmin) {
    if (invalid instanceof NoOffsetForPartitionException) {
      return "Group \"%s\" has lost its offsets. Stop every instance; the next start restores them."
          .formatted(graphAdmin.names().applicationId());
    }
    return invalid.partitions().stream()
        .filter(partition -> partition.topic().equals(graphAdmin.topics().edges()))
        .findFirst()
        .map(
            partition ->
                isPastTheEnd(invalid, partition, graphAdmin)
                    ? GraphSettings.shortened(partition.topic(), partition.partition())
                    : graphAdmin.inputLost(partition))
        .orElse("An internal topic has lost its records. Start again.");
  }

  /**
   * An offset that is out of range and not below the start was past the end when it was asked for.
   */
  private static boolean isPastTheEnd(
      InvalidOffsetException invalid, TopicPartition partition, GraphAdmin graphAdmin) {
    return invalid instanceof OffsetOutOfRangeException outside
        && (invalid instanceof LogTruncationException
            || outside.offsetOutOfRangePartitions().getOrDefault(partition, -1L)
                >= graphAdmin.startOffsets(partition.topic()).getOrDefault(partition, 0L));
  }

  private static Optional<RuntimeException> refuse(String message, Throwable cause) {
    return Optional.of(new RefusedException(message, cause));
  }
}

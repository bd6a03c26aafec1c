package io.pivotstream.run.rules;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicOffsets;
import io.pivotstream.run.GraphAdmin;
import java.util.Optional;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;

/** Where the rules topic ends. While that stays the same, so do the rules. */
record LogEnd(String topicId, long offset) {
  /**
   * Nothing if the topic is missing, or is closed to this user.
   *
   * @throws RefusedException if it has records and several partitions, so that none is the newest
   */
  static Optional<LogEnd> of(GraphAdmin graphAdmin) {
    TopicDescription topic;
    try {
      topic = TopicCreator.describe(graphAdmin.admin(), graphAdmin.rulesTopic()).orElse(null);
    } catch (RefusedException denied) {
      return Optional.empty();
    }
    if (topic == null) {
      return Optional.empty();
    }
    long offset =
        TopicOffsets.of(graphAdmin.admin(), topic, OffsetSpec.latest()).values().stream()
            .mapToLong(Long::longValue)
            .sum();
    if (offset > 0 && topic.partitions().size() > 1) {
      throw new RefusedException(
          ("Topic \"%s\" has %d partitions, but rules need one order. Create it again with one, and"
                  + " send the rules again.")
              .formatted(topic.name(), topic.partitions().size()));
    }
    return Optional.of(new LogEnd(topic.topicId().toString(), offset));
  }
}

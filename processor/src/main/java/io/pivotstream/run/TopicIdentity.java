package io.pivotstream.run;

import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.run.publish.PreviousRun;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;

/**
 * Tells a topic from an earlier one of its name, and from itself with fewer partitions. Kafka's
 * clients cache both for minutes, so whoever keeps a client open has to compare them.
 */
public record TopicIdentity(String id, int partitions) {
  /** How often an open client's topics are looked up. */
  public static final Duration CHECK_INTERVAL = Duration.ofSeconds(2);

  private static final int TIMEOUT_MILLIS = 10_000;

  public static TopicIdentity of(TopicDescription topic) {
    return new TopicIdentity(topic.topicId().toString(), topic.partitions().size());
  }

  /** Leaves out the topics that do not exist. */
  public static Map<String, TopicDescription> describe(Admin admin, List<String> topics) {
    return TopicCreator.describe(
        admin, topics, new DescribeTopicsOptions().timeoutMs(TIMEOUT_MILLIS));
  }

  public static UnavailableException deleted(String topic) {
    return new UnavailableException(
        "Topic \"%s\" was deleted. Restart an instance to create it again.".formatted(topic));
  }

  /** As {@link PreviousRun} stores it. */
  public String text() {
    return id + "/" + partitions;
  }
}

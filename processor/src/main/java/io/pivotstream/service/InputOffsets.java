package io.pivotstream.service;

import io.pivotstream.client.KafkaFailures;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.TopicReader;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.run.Deployment;
import io.pivotstream.topology.GraphTopology;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives the application an offset on each partition that the routers read.
 *
 * <p>With those in place they can read with no reset policy. So if retention deletes changes before
 * they are read, the instance stops and says so, where a reset would skip them in silence.
 */
final class InputOffsets {
  private static final Logger LOG = LoggerFactory.getLogger(InputOffsets.class);

  private final Deployment deployment;

  InputOffsets(Deployment deployment) {
    this.deployment = deployment;
  }

  /** Starts a new graph at the beginning. False if an active group keeps other offsets. */
  boolean rewind() {
    Map<TopicPartition, Long> starts = starts();
    return commit(starts)
        || deployment.committedOffsets().keySet().stream().noneMatch(starts::containsKey);
  }

  /**
   * Checks that nothing unread is gone, and puts back offsets that the brokers have let expire.
   *
   * @return whether every partition now has an offset
   */
  boolean resume(List<Long> firstOffsets, boolean hasChangelog) {
    // Starts first: an instance that is running elsewhere can only move the others up meanwhile.
    Map<TopicPartition, Long> starts = starts();
    Map<TopicPartition, Long> offsets = deployment.committedOffsets();
    Map<TopicPartition, Long> missing = new HashMap<>(starts);
    missing.keySet().removeAll(offsets.keySet());
    for (int router = 0; router < firstOffsets.size(); router++) {
      missing.replace(edges(router), firstOffsets.get(router));
    }
    if (!missing.isEmpty() && hasChangelog) {
      routerOffsets().forEach(missing::replace);
    }
    offsets.putAll(missing);
    for (int router = 0; router < firstOffsets.size(); router++) {
      TopicPartition partition = edges(router);
      if (offsets.getOrDefault(partition, 0L) < starts.getOrDefault(partition, 0L)) {
        throw new RefusedException(deployment.inputLost(partition));
      }
    }
    if (missing.isEmpty()
        || commit(missing)
        || deployment.committedOffsets().keySet().containsAll(starts.keySet())) {
      return true;
    }
    LOG.warn(
        "Group \"{}\" is active, so its offsets cannot be set. Until the next start, changes that"
            + " retention deletes unread go unnoticed.",
        deployment.names().applicationId());
    return false;
  }

  /** Whether the routers are known to have read anything. */
  boolean haveAdvanced() {
    Map<TopicPartition, Long> committed = deployment.committedOffsets();
    return deployment.startOffsets(deployment.topics().edges()).entrySet().stream()
        .anyMatch(start -> committed.getOrDefault(start.getKey(), 0L) > start.getValue());
  }

  private TopicPartition edges(int router) {
    return new TopicPartition(deployment.topics().edges(), router);
  }

  private Map<TopicPartition, Long> starts() {
    Map<TopicPartition, Long> starts = deployment.startOffsets(deployment.topics().edges());
    starts.putAll(deployment.startOffsets(deployment.names().barriers()));
    return starts;
  }

  private Map<TopicPartition, Long> routerOffsets() {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    TopicReader.readToEnd(
        deployment.kafka(),
        deployment.names().routerChangelog(),
        record -> {
          GraphTopology.routerOffset(record.key(), record.value()).stream()
              .filter(offset -> offset > 0)
              .forEach(offset -> offsets.put(edges(record.partition()), offset));
        });
    return offsets;
  }

  /** False if the group has members, when only they may commit. */
  private boolean commit(Map<TopicPartition, Long> offsets) {
    String group = deployment.names().applicationId();
    Map<TopicPartition, OffsetAndMetadata> commits = new HashMap<>();
    offsets.forEach((partition, offset) -> commits.put(partition, new OffsetAndMetadata(offset)));
    try {
      KafkaFailures.await(
          "set the offsets of group \"" + group + "\"",
          deployment.admin().alterConsumerGroupOffsets(group, commits).all());
      return true;
    } catch (UnavailableException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof UnknownMemberIdException
            || cause instanceof RebalanceInProgressException) {
          return false;
        }
      }
      throw e;
    }
  }
}

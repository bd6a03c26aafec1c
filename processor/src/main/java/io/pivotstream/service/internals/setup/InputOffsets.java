package io.pivotstream.service.internals.setup;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.topology.InternalNames;
import io.pivotstream.topology.routing.RouterPositions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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

  private final GraphAdmin graphAdmin;

  InputOffsets(GraphAdmin graphAdmin) {
    this.graphAdmin = graphAdmin;
  }

  /** Starts a new graph at the beginning. False if an active group keeps other offsets. */
  boolean rewind() {
    Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
    starts().forEach((partition, start) -> starts.put(partition, new OffsetAndMetadata(start)));
    return commit(starts)
        || graphAdmin.committedOffsets().keySet().stream().noneMatch(starts::containsKey);
  }

  /**
   * Checks that nothing unread is gone, and puts back offsets that the brokers have let expire.
   *
   * @return whether every partition now has an offset
   */
  boolean resume(List<Long> firstOffsets) {
    // Starts first and ends last: an instance that is running elsewhere only moves offsets up.
    Map<TopicPartition, Long> starts = starts();
    Map<TopicPartition, Long> offsets = graphAdmin.committedOffsets();
    Map<TopicPartition, OffsetAndMetadata> missing = new HashMap<>();
    graphAdmin
        .endOffsets(graphAdmin.names().barriers())
        .forEach(
            (partition, end) -> {
              // Old barriers do no harm, so their topic can always be read again from its start.
              if (offsets.getOrDefault(partition, Long.MAX_VALUE) > end) {
                missing.put(partition, new OffsetAndMetadata(starts.getOrDefault(partition, 0L)));
              }
            });
    boolean expired =
        IntStream.range(0, firstOffsets.size())
            .anyMatch(router -> !offsets.containsKey(edges(router)));
    RouterPositions positions = expired ? routerPositions() : new RouterPositions();
    Map<Integer, Long> reached = new HashMap<>();
    for (int router = 0; router < firstOffsets.size(); router++) {
      TopicPartition partition = edges(router);
      Long offset = offsets.get(partition);
      if (offset == null) {
        OffsetAndMetadata position =
            positions.of(router).orElse(new OffsetAndMetadata(firstOffsets.get(router)));
        missing.put(partition, position);
        offset = position.offset();
      }
      if (offset < starts.getOrDefault(partition, 0L)) {
        throw new RefusedException(graphAdmin.inputLost(partition));
      }
      reached.put(router, offset);
    }
    graphAdmin.checkEdgesReach(reached);
    if (missing.isEmpty()
        || commit(missing)
        || graphAdmin.committedOffsets().keySet().containsAll(starts.keySet())) {
      return true;
    }
    LOG.warn(
        "Group \"{}\" is active, so its offsets cannot be set. Until the next start, changes that"
            + " retention deletes unread go unnoticed.",
        graphAdmin.names().applicationId());
    return false;
  }

  /** Whether the routers are known to have read anything. */
  boolean haveAdvanced() {
    Map<TopicPartition, Long> committed = graphAdmin.committedOffsets();
    return graphAdmin.startOffsets(graphAdmin.topics().edges()).entrySet().stream()
        .anyMatch(start -> committed.getOrDefault(start.getKey(), 0L) > start.getValue());
  }

  private TopicPartition edges(int router) {
    return new TopicPartition(graphAdmin.topics().edges(), router);
  }

  private Map<TopicPartition, Long> starts() {
    Map<TopicPartition, Long> starts = graphAdmin.startOffsets(graphAdmin.topics().edges());
    starts.putAll(graphAdmin.startOffsets(graphAdmin.names().barriers()));
    return starts;
  }

  private RouterPositions routerPositions() {
    RouterPositions positions = new RouterPositions();
    InternalNames names = graphAdmin.names();
    TopicReader.readToEnd(graphAdmin.kafka(), names.routerChangelog(), positions::addChangelog);
    TopicReader.readToEnd(graphAdmin.kafka(), names.barriers(), positions::addBarrier);
    return positions;
  }

  /** False if the group has members, when only they may commit. */
  boolean commit(Map<TopicPartition, OffsetAndMetadata> commits) {
    String group = graphAdmin.names().applicationId();

    try {
      KafkaFailures.await(
          "set the offsets of group \"" + group + "\"",
          graphAdmin.admin().alterConsumerGroupOffsets(group, commits).all());
      return true;
    } catch (UnavailableException e) {
      for (Throwable cause : KafkaFailures.causes(e)) {
        if (cause instanceof UnknownMemberIdException
            || cause instanceof RebalanceInProgressException) {
          return false;
        }
      }
      throw e;
    }
  }
}

package io.pivotstream.service.internals.runtime;

import io.pivotstream.client.internals.TopicWriter;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.topology.TaskMetrics;
import io.pivotstream.topology.cuts.Barrier;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Copies the group's offset to the barriers topic wherever it lies past the router's own, as it
 * does after a transactional producer's last marker. Without the copy, the gap would look like a
 * lost change once the group's offsets had expired and retention had taken the marker.
 */
final class GroupOffsetBackup {
  private final GraphAdmin graphAdmin;
  private final TaskMetrics taskMetrics;
  private final Map<Integer, Long> saved = new HashMap<>();
  private Map<TopicPartition, Long> lastSeen = Map.of();

  GroupOffsetBackup(GraphAdmin graphAdmin, TaskMetrics taskMetrics) {
    this.graphAdmin = graphAdmin;
    this.taskMetrics = taskMetrics;
  }

  /** Saves such offsets once they have stood still since the last call, or at once if told to. */
  void save(boolean atOnce) {
    Map<TopicPartition, Long> committed = graphAdmin.committedOffsets();
    taskMetrics
        .routerOffsets()
        .forEach(
            (router, read) -> {
              TopicPartition partition = new TopicPartition(graphAdmin.topics().edges(), router);
              long offset = committed.getOrDefault(partition, 0L);
              if (offset > Math.max(read, saved.getOrDefault(router, 0L))
                  && (atOnce
                      || (taskMetrics.runsRouter(router)
                          && offset == lastSeen.getOrDefault(partition, 0L)))) {
                send(router, Barrier.progress(offset));
                saved.put(router, offset);
              }
            });
    lastSeen = committed;
  }

  private void send(int router, Barrier barrier) {
    String topic = graphAdmin.names().barriers();
    TopicWriter.write(
        graphAdmin.kafka(), new ProducerRecord<>(topic, router, barrier.key(), barrier.toBytes()));
  }
}

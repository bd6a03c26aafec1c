package io.pivotstream.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.TopicReader;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Solution;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.Summary;
import io.pivotstream.schemas.Topics;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Writes everything that a run changes in one transaction, and remembers what is published. */
final class Publisher {
  private final Deployment deployment;
  private final Topics topics;
  private final Transactions transactions;

  /** A key stays where it is, so that its records keep their order if partitions are added. */
  private final Map<ByteBuffer, Integer> memoryPartitions = new HashMap<>();

  private Memory memory;
  private Memory staged;

  /** Reads the memory topic, which is final now that {@code transactions} has fenced the others. */
  Publisher(Deployment deployment, Transactions transactions) {
    this.deployment = deployment;
    this.topics = deployment.topics();
    this.transactions = transactions;
    Memory.Reader reader = new Memory.Reader();
    String topic = deployment.describe(deployment.names().memory()).name();
    TopicReader.readToEnd(
        deployment.kafka(),
        topic,
        record -> {
          reader.accept(record.key(), record.value());
          memoryPartitions.put(ByteBuffer.wrap(record.key()), record.partition());
        });
    this.memory = reader.finish();
    this.staged = memory;
  }

  Memory memory() {
    return memory;
  }

  /**
   * Tells the labels topic from any other, and from itself with other partitions.
   *
   * @throws RefusedException if it holds records that a run's changes would not replace
   */
  String identifyLabelsTopic() {
    transactions.checkTopics();
    String id = transactions.identity(topics.labels()).text();
    if (!id.equals(memory.labelsTopicId())
        && deployment.endOffsets(topics.labels()).values().stream().anyMatch(end -> end > 0)) {
      TopicReader.readToEnd(
          deployment.kafka(),
          topics.labels(),
          record -> {
            throw new RefusedException(
                ("Topic \"%s\" holds records that this graph cannot account for: it has new"
                        + " partitions or another writer, or \"%s\" was deleted. Create it again"
                        + " empty, or name another with --labels-topic and --change-settings; a"
                        + " run then fills it.")
                    .formatted(topics.labels(), deployment.names().memory()));
          });
    }
    return id;
  }

  /** Sends all but the summary. Nobody sees any of it before {@link #commit}. */
  void stage(String run, Solution solution, String labelsTopicId) {
    transactions.begin();
    if (!labelsTopicId.equals(memory.labelsTopicId())) {
      restoreLabels();
    }
    solution.forEachChange(run, (vertex, label) -> send(topics.labels(), vertex, label));
    solution.forEachEvent(run, event -> send(topics.events(), event.cluster(), event));
    staged = memory.update(solution.labelling(), run, labelsTopicId, this::sendMemory);
    transactions.flush();
    // A topic that was replaced meanwhile holds only a part of this.
    transactions.checkTopics();
  }

  void commit(Summary summary) {
    send(topics.runs(), summary.id(), summary);
    transactions.commit();
    memory = staged;
  }

  /** Publishes the summaries of runs that changed nothing. */
  void publishFailures(List<Summary> summaries) {
    transactions.checkTopics();
    transactions.begin();
    summaries.forEach(summary -> send(topics.runs(), summary.id(), summary));
    transactions.commit();
  }

  /** A labels topic that was replaced lacks what the run's changes are changes to. */
  private void restoreLabels() {
    Labelling labelling = memory.labelling();
    for (int index = 0; index < labelling.size(); index++) {
      String vertex = labelling.id(index);
      String cluster = Labelling.clusterId(labelling.cluster(index));
      send(topics.labels(), vertex, new Label(vertex, cluster, null, memory.run()));
    }
  }

  private void sendMemory(byte[] key, byte @Nullable [] value) {
    int partition = memoryPartitions.getOrDefault(ByteBuffer.wrap(key), 0);
    transactions.send(new ProducerRecord<>(deployment.names().memory(), partition, key, value));
  }

  private void send(String topic, String key, @Nullable Object message) {
    transactions.send(topic, key.getBytes(UTF_8), message == null ? null : Json.write(message));
  }
}

package io.pivotstream.run.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Outcome;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.resident.Update;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.commands.RunRequest;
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
public final class Publisher {
  private final GraphAdmin graphAdmin;
  private final Topics topics;
  private final Transactions transactions;

  /** A key stays where it is, so that its records keep their order if partitions are added. */
  private final Map<ByteBuffer, Integer> memoryPartitions = new HashMap<>();

  private PreviousRun previous = PreviousRun.EMPTY;
  private PreviousRun staged = previous;

  /** {@link #restore} must come first. */
  public Publisher(GraphAdmin graphAdmin, Transactions transactions) {
    this.graphAdmin = graphAdmin;
    this.topics = graphAdmin.topics();
    this.transactions = transactions;
  }

  /** Reads the memory topic, which is final now that the transactions have fenced the others. */
  public Labelling restore(Storage storage) {
    PreviousRun.Reader reader = new PreviousRun.Reader();
    String topic = graphAdmin.describe(graphAdmin.names().memory()).name();
    TopicReader.readToEnd(
        graphAdmin.kafka(),
        topic,
        record -> {
          reader.accept(record.key(), record.value());
          memoryPartitions.put(ByteBuffer.wrap(record.key()), record.partition());
        });
    PreviousRun.Stored stored = reader.finish(storage);
    previous = stored.memory();
    return stored.labelling();
  }

  /** The last run or update that succeeded, or empty. */
  public String lastRun() {
    return previous.run();
  }

  /**
   * Tells the labels topic from any other, and from itself with other partitions.
   *
   * @throws RefusedException if it holds records that a run's changes would not replace
   */
  public String identifyLabelsTopic() {
    graphAdmin.encoder().prepare();
    transactions.checkTopics();
    String id = transactions.identity(topics.labels()).text();
    if (!id.equals(previous.labelsTopicId())
        && graphAdmin.endOffsets(topics.labels()).values().stream().anyMatch(end -> end > 0)) {
      TopicReader.readToEnd(
          graphAdmin.kafka(),
          topics.labels(),
          record -> {
            throw new RefusedException(
                ("Topic \"%s\" holds records that this graph cannot account for: it has new"
                        + " partitions or another writer, or \"%s\" was deleted. Create it again"
                        + " empty, or name another with --labels-topic and --change-settings; a"
                        + " run then fills it.")
                    .formatted(topics.labels(), graphAdmin.names().memory()));
          });
    }
    return id;
  }

  /** Sends all but the summary. Nobody sees any of it before {@link #commit}. */
  public void stage(String run, Labelling before, Solution solution, String labelsTopicId) {
    transactions.begin();
    if (!labelsTopicId.equals(previous.labelsTopicId())) {
      restoreLabels(before);
    }
    staged = previous.update(before, solution.labelling(), run, labelsTopicId, this::sendMemory);
    sendLabels(run, solution);
  }

  /** The same for an update. */
  public void stage(String run, Update update) {
    graphAdmin.checkTopics();
    transactions.begin();
    staged = previous.update(update, run, this::sendMemory);
    sendLabels(run, update);
  }

  private void sendLabels(String run, Outcome outcome) {
    outcome.forEachChange(run, (vertex, label) -> send(topics.labels(), vertex, label));
    outcome.forEachEvent(run, event -> send(topics.events(), event.cluster(), event));
    transactions.flush();
    // A topic that was replaced meanwhile holds only a part of this.
    transactions.checkTopics();
  }

  public void commit(String key, Summary summary) {
    send(topics.runs(), key, summary);
    transactions.commit();
    previous = staged;
  }

  /** Whether updates have left so many differences that {@link #copyMemory} is due. */
  public boolean memoryNeedsCopy() {
    return previous.extent().isWorthACopyOfItsOwn();
  }

  /** Writes the labels that are published to the memory topic anew, in a transaction. */
  public void copyMemory(Labelling published) {
    transactions.checkTopics();
    transactions.begin();
    PreviousRun copied = previous.copied(published, this::sendMemory);
    transactions.commit();
    previous = copied;
  }

  /** Publishes the summaries of runs that changed nothing. */
  public void publishFailures(List<RunRequest> requests, String error, Summary.Millis millis) {
    transactions.checkTopics();
    transactions.begin();
    for (RunRequest request : requests) {
      send(
          topics.runs(),
          request.failureKey(),
          Summaries.failed(request.id(), request.options(), error, millis));
    }
    transactions.commit();
  }

  /** A labels topic that was replaced lacks what the run's changes are changes to. */
  private void restoreLabels(Labelling labelling) {
    for (int index = 0; index < labelling.size(); index++) {
      String vertex = labelling.id(index);
      String cluster = Labelling.clusterId(labelling.cluster(index));
      send(topics.labels(), vertex, new Label(vertex, cluster, null, previous.run()));
    }
  }

  private void sendMemory(byte[] key, byte @Nullable [] value) {
    int partition = memoryPartitions.getOrDefault(ByteBuffer.wrap(key), 0);
    transactions.send(new ProducerRecord<>(graphAdmin.names().memory(), partition, key, value));
  }

  private void send(String topic, String key, @Nullable Object message) {
    transactions.send(
        topic, key.getBytes(UTF_8), message == null ? null : graphAdmin.encoder().encode(message));
  }
}

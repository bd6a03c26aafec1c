package io.pivotstream.run.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.TopicIdentity;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.Results;
import io.pivotstream.sketch.Ranking;
import java.nio.BufferUnderflowException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.utils.Utils;

/**
 * Makes the memory topic agree with the published labels under a graph's seed, so that the first
 * run after a reset keeps cluster ids and sends a tombstone for every vertex that is gone.
 */
public final class PreviousRunRepair {
  private final GraphAdmin graphAdmin;
  private final Ranking ranking;
  private final Map<String, Long> clusters = new HashMap<>();
  private long nextCluster = 1;
  private String run = "";

  private PreviousRunRepair(GraphAdmin graphAdmin) {
    this.graphAdmin = graphAdmin;
    this.ranking = graphAdmin.settings().ranking();
  }

  /** Writes nothing if the memory is sound. No instance may be running. */
  public static void run(GraphAdmin graphAdmin) {
    try (Transactions transactions = new Transactions(graphAdmin)) {
      new PreviousRunRepair(graphAdmin).repair(transactions);
    } catch (KafkaException e) {
      throw KafkaFailures.explain("write to topic \"" + graphAdmin.names().memory() + "\"", e);
    }
  }

  private void repair(Transactions transactions) {
    PreviousRun.Stored stored = readMemory();
    PreviousRun previous = stored.memory();
    Labelling old = stored.labelling();
    String labelsTopicId = previous.labelsTopicId();
    if (previous.run().isEmpty()) {
      TopicDescription labels = graphAdmin.describe(graphAdmin.topics().labels());
      int partitions = labels.partitions().size();
      TopicReader.readToEnd(graphAdmin.kafka(), labels.name(), one -> take(one, partitions));
      labelsTopicId = TopicIdentity.of(labels).text();
    } else if (old.size() > 0 && old.fingerprint(0) != ranking.fingerprint(old.id(0))) {
      for (int vertex = 0; vertex < old.size(); vertex++) {
        clusters.put(old.id(vertex), old.cluster(vertex));
      }
      nextCluster = old.nextCluster();
      run = previous.run();
    }
    if (!run.isEmpty()) {
      String topic = graphAdmin.names().memory();
      transactions.begin();
      previous.update(
          old,
          labelling(old),
          run,
          labelsTopicId,
          (key, value) -> transactions.send(topic, key, value));
      transactions.commit();
    }
  }

  /** A damaged memory counts as none. The records that replace it leave its others unused. */
  private PreviousRun.Stored readMemory() {
    PreviousRun.Reader reader = new PreviousRun.Reader();
    TopicReader.readToEnd(
        graphAdmin.kafka(),
        graphAdmin.names().memory(),
        record -> reader.accept(record.key(), record.value()));
    try {
      return reader.finish(Storage.HEAP);
    } catch (RefusedException | BufferUnderflowException | IllegalArgumentException e) {
      return PreviousRun.Stored.NOTHING;
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record, int partitions) {
    byte[] key = record.key();
    // A later label would go to the key's own partition, and never replace this one.
    if (key == null || Utils.toPositive(Utils.murmur2(key)) % partitions != record.partition()) {
      throw foreign(record);
    }
    String vertex = new String(key, UTF_8);
    if (record.value() == null) {
      clusters.remove(vertex);
      run = run.isEmpty() ? "reset" : run;
      return;
    }
    try {
      Label label = Results.readLabel(record.value());
      if (label.cluster() == null
          || label.run() == null
          || !label.cluster().matches("c\\d{1,18}")) {
        throw foreign(record);
      }
      long cluster = Long.parseLong(label.cluster().substring(1));
      clusters.put(vertex, cluster);
      nextCluster = Math.max(nextCluster, cluster + 1);
      run = label.run();
    } catch (SerializationException e) {
      throw foreign(record);
    }
  }

  /** With no hash of any neighbourhood, so that the next run looks at every vertex. */
  private Labelling labelling(Labelling old) {
    Map<Long, Map.Entry<String, Long>> ordered = new TreeMap<>();
    clusters.entrySet().forEach(label -> ordered.put(ranking.fingerprint(label.getKey()), label));
    Labelling.Builder builder = Labelling.builder();
    ordered.forEach(
        (fingerprint, label) ->
            builder.add(fingerprint, label.getKey().getBytes(UTF_8), 0, label.getValue()));
    return builder.build(nextCluster, old.method(), old.effort());
  }

  private static RefusedException foreign(ConsumerRecord<?, ?> record) {
    return new RefusedException(
        ("Topic \"%s\" has new partitions or another writer (partition %d, offset %d). Delete it,"
                + " and run pivotstream reset again.")
            .formatted(record.topic(), record.partition(), record.offset()));
  }
}

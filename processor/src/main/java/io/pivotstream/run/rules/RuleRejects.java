package io.pivotstream.run.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.RuleRecords;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.publish.Transactions;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Reject;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.TaskMetrics;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.tasks.InputRecords;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Sends each bad record of the rules topic to the rejects topic, once. The coordinator does that,
 * since a topology that read the topic could not start without it, nor beside an earlier release.
 *
 * <p>With the rejects, in one transaction, it writes to the memory topic:
 *
 * <pre>
 * key (4 bytes)  value
 * -2             version; the offset after the last reject (varint); the rules topic's id (sized)
 * </pre>
 */
public final class RuleRejects {
  private static final byte[] KEY = ByteBuffer.allocate(Integer.BYTES).putInt(-2).array();

  private final GraphAdmin graphAdmin;
  private final Transactions transactions;
  private final TaskMetrics metrics;
  private LogEnd checked = new LogEnd("", 0);

  /** Read from the memory topic at the first bad record, which most graphs never have. */
  private @Nullable LogEnd rejected;

  private boolean inTransaction;

  public RuleRejects(GraphAdmin graphAdmin, Transactions transactions, TaskMetrics metrics) {
    this.graphAdmin = graphAdmin;
    this.transactions = transactions;
    this.metrics = metrics;
  }

  /** Checks what has come since the last call. After a failure the transactions must be closed. */
  public void publish() {
    LogEnd end;
    try {
      end = LogEnd.of(graphAdmin).orElse(checked);
    } catch (RefusedException | UnavailableException e) {
      return; // A run meets the same, and says so.
    }
    long from = end.topicId().equals(checked.topicId()) ? checked.offset() : 0;
    if (end.offset() > from) {
      try {
        TopicReader.readFrom(
            graphAdmin.kafka(),
            graphAdmin.rulesTopic(),
            from,
            record -> check(record, end.topicId()));
      } catch (RefusedException e) {
        if (inTransaction) {
          throw e;
        }
        return; // This user may describe the topic and not read it, which a run says too.
      }
    }
    if (inTransaction && rejected != null) {
      Output value = Format.start(64).putVarint(rejected.offset());
      value.putSized(rejected.topicId().getBytes(UTF_8));
      transactions.send(new ProducerRecord<>(graphAdmin.names().memory(), 0, KEY, value.toBytes()));
      transactions.commit();
      inTransaction = false;
    }
    checked = end;
  }

  private void check(ConsumerRecord<byte[], byte[]> record, String topicId) {
    String fault = RuleRecords.parse(record).fault();
    if (fault == null) {
      return;
    }
    if (rejected == null) {
      rejected = readRejected();
    }
    if (!topicId.equals(rejected.topicId()) || record.offset() >= rejected.offset()) {
      reject(record, fault);
      rejected = new LogEnd(topicId, record.offset() + 1);
    }
  }

  private void reject(ConsumerRecord<byte[], byte[]> record, String reason) {
    if (!inTransaction) {
      transactions.begin();
      inTransaction = true;
    }
    Reject reject =
        Reject.of(reason, record.topic(), record.partition(), record.offset(), record.value());
    transactions.send(
        new ProducerRecord<>(
            graphAdmin.topics().rejects(),
            InputRecords.rejectKey(record.key()),
            Json.write(reject)));
    metrics.countReject(reject);
  }

  private LogEnd readRejected() {
    List<LogEnd> found = new ArrayList<>(List.of(new LogEnd("", 0)));
    TopicReader.readToEnd(
        graphAdmin.kafka(),
        graphAdmin.names().memory(),
        record -> {
          if (Arrays.equals(record.key(), KEY) && record.value() != null) {
            ByteBuffer in = Format.open(record.value(), "the memory topic");
            long offset = Varints.get(in);
            found.set(0, new LogEnd(new String(Output.getSized(in), UTF_8), offset));
          }
        });
    return found.get(0);
  }
}

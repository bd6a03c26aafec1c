package io.pivotstream.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.InputSettings;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Operation;
import io.pivotstream.schemas.Topics;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Produces edge changes, keyed by the pair so that one edge's changes stay in order whichever way
 * round they name it. A change is safe once {@link #flush} has returned.
 */
public final class EdgeSender implements AutoCloseable {
  private final String topic;
  private final List<String> columns;
  private final Producer<byte[], byte[]> producer;
  private final AtomicLong acknowledged = new AtomicLong();
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  /** The edges topic must exist. */
  public EdgeSender(KafkaSettings kafka, Topics topics) {
    this(kafka, topics, InputSettings.USUAL_COLUMNS);
  }

  /**
   * For a graph with {@code --columns}, which the messages then have in place of u, v and score.
   */
  public EdgeSender(KafkaSettings kafka, Topics topics, List<String> columns) {
    this.columns = List.copyOf(columns);
    Map<String, Object> config = kafka.producer();
    config.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
    config.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 20);
    config.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
    this.topic = topics.edges();
    try {
      this.producer = new KafkaProducer<>(config);
    } catch (KafkaException e) {
      throw explain(e);
    }
  }

  /** The record key of a change: its two ids in order, with a tab between them. */
  public static byte[] key(EdgeChange change) {
    String u = change.u();
    String v = change.v();
    return (u.compareTo(v) <= 0 ? u + '\t' + v : v + '\t' + u).getBytes(StandardCharsets.UTF_8);
  }

  /** The message that a graph with these columns reads as the change. */
  public static byte[] value(EdgeChange change, List<String> columns) {
    if (columns.equals(InputSettings.USUAL_COLUMNS)) {
      return Json.write(change);
    }
    InputSettings names = new InputSettings(InputFormat.JSON, columns);
    ObjectNode message = JsonNodeFactory.instance.objectNode();
    boolean remove = change.op() == Operation.REMOVE;
    if (!columns.contains(names.op())) {
      put(message, names.op(), TextNode.valueOf(remove ? "remove" : "add"));
    } else if (remove) {
      put(message, names.deleted(), BooleanNode.TRUE);
    }
    if (change.score() != null) {
      put(message, names.score(), DoubleNode.valueOf(change.score()));
    }
    // Last, since an end may have the name "score".
    put(message, names.u(), TextNode.valueOf(change.u()));
    put(message, names.v(), TextNode.valueOf(change.v()));
    return Json.write(message);
  }

  private static void put(ObjectNode object, String path, JsonNode value) {
    int dot = path.indexOf('.');
    if (dot < 0) {
      object.set(path, value);
    } else {
      String name = path.substring(0, dot);
      ObjectNode inner =
          object.get(name) instanceof ObjectNode there ? there : object.putObject(name);
      put(inner, path.substring(dot + 1), value);
    }
  }

  /** Queues a change. Throws if an earlier one has failed. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the outcome.
  public void send(EdgeChange change) {
    throwIfFailed();
    try {
      producer.send(
          new ProducerRecord<>(topic, key(change), value(change, columns)), this::completed);
    } catch (KafkaException e) {
      throw explain(e);
    }
  }

  /** Returns once the brokers have acknowledged every change, and throws if they have not. */
  public void flush() {
    producer.flush();
    throwIfFailed();
  }

  /** How many changes the brokers have acknowledged so far. */
  public long acknowledged() {
    return acknowledged.get();
  }

  /** Flushes first, unless a change has failed or the thread is interrupted. */
  @Override
  public void close() {
    try {
      if (failure.get() == null && !Thread.currentThread().isInterrupted()) {
        flush();
      }
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  private void completed(RecordMetadata metadata, @Nullable Exception exception) {
    if (exception == null) {
      acknowledged.incrementAndGet();
    } else {
      failure.compareAndSet(null, exception);
    }
  }

  private void throwIfFailed() {
    Exception exception = failure.get();
    if (exception != null) {
      throw explain(exception);
    }
  }

  private RuntimeException explain(Exception exception) {
    return KafkaFailures.explain("write to topic \"" + topic + "\"", exception);
  }
}

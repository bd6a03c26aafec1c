package io.pivotstream.topology.tasks;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes sure that a task which starts again is given the records that it had not committed.
 *
 * <p>Streams rolls a task back when a transaction times out or its stores are wiped, and leaves it
 * to the revived task to move the consumer back. If a rebalance replaces that task first, nobody
 * does, and the records are skipped (seen in 4.4.0). The way out is for the thread to give up its
 * tasks and join the group again, which sets every position to the committed offset.
 */
public final class SkippedInputGuard<KIn, VIn, KOut, VOut>
    implements Processor<KIn, VIn, KOut, VOut> {
  private static final Logger LOG = LoggerFactory.getLogger(SkippedInputGuard.class);

  /** With no later record to show the gap, it is taken for one after this long. */
  private static final Duration WAIT = Duration.ofSeconds(15);

  private final ProcessorContext<KOut, VOut> context;
  private final Processor<KIn, VIn, KOut, VOut> processor;

  /** By topic, an offset that the first record to come must not lie beyond. */
  private final Map<String, Long> awaited;

  private final Cancellable deadline;

  private SkippedInputGuard(
      ProcessorContext<KOut, VOut> context,
      Processor<KIn, VIn, KOut, VOut> processor,
      Map<String, Long> awaited) {
    this.context = context;
    this.processor = processor;
    this.awaited = awaited;
    this.deadline = context.schedule(WAIT, PunctuationType.WALL_CLOCK_TIME, now -> rejoin());
  }

  /**
   * The processor itself, unless this thread has fetched records for its task that are to come
   * again.
   *
   * @param committed asks for the group's offsets, only if the thread has had the task before
   */
  public static <KIn, VIn, KOut, VOut> Processor<KIn, VIn, KOut, VOut> around(
      ProcessorContext<KOut, VOut> context,
      List<String> topics,
      Supplier<Map<TopicPartition, Long>> committed,
      Processor<KIn, VIn, KOut, VOut> processor) {
    Map<TopicPartition, Long> fetched = new HashMap<>(FetchedOffsets.ofThisThread());
    int task = context.taskId().partition();
    fetched.keySet().removeIf(one -> one.partition() != task || !topics.contains(one.topic()));
    Map<TopicPartition, Long> offsets = fetched.isEmpty() ? Map.of() : committed.get();
    Map<String, Long> awaited = new HashMap<>();
    fetched.forEach(
        (partition, last) -> {
          if (last >= offsets.getOrDefault(partition, 0L)) {
            awaited.put(partition.topic(), last);
          }
        });
    return awaited.isEmpty() ? processor : new SkippedInputGuard<>(context, processor, awaited);
  }

  @Override
  public void process(Record<KIn, VIn> record) {
    if (!awaited.isEmpty()) {
      RecordMetadata source = context.recordMetadata().orElseThrow();
      if (source.offset() > awaited.getOrDefault(source.topic(), Long.MAX_VALUE)) {
        rejoin();
      }
      awaited.remove(source.topic());
      if (awaited.isEmpty()) {
        deadline.cancel();
      }
    }
    processor.process(record);
  }

  @Override
  public void close() {
    deadline.cancel();
    processor.close();
  }

  private void rejoin() {
    String finding =
        "Task %s was not given its uncommitted records of %s again."
            .formatted(context.taskId(), awaited.keySet());
    LOG.info("{} Its thread starts over from the last commit.", finding);
    FetchedOffsets.ofThisThread().clear();
    throw new TaskMigratedException(finding);
  }
}

package io.pivotstream.topology.tasks;

import io.pivotstream.client.RefusedException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.streams.errors.TaskCorruptedException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has Streams restore a task from the start of its changelogs when its local stores are not to be
 * trusted.
 *
 * <p>Streams brings a local store up to date from where it stopped. If Kafka has compacted a
 * tombstone away since then, the store keeps the entry for good (KAFKA-19943). A directory's age
 * does not tell: it may be a backup, and the topic's retention may have changed. So each store that
 * such an entry could mislead keeps a count of its contents, which its task checks when it starts.
 */
public final class StoreRecovery {
  private static final Logger LOG = LoggerFactory.getLogger(StoreRecovery.class);
  private static final Duration SOON = Duration.ofMillis(1);

  /** Starts a processor, which throws {@link InconsistentStoreException} if it finds fault. */
  @FunctionalInterface
  public interface Starter<KIn, VIn, KOut, VOut> {
    /** {@code afresh} says that the stores hold nothing but what was just read from Kafka. */
    Processor<KIn, VIn, KOut, VOut> start(ProcessorContext<KOut, VOut> context, boolean afresh);
  }

  /** The tasks whose stores were deleted, and that have not started since. */
  private final Set<TaskId> wiped = ConcurrentHashMap.newKeySet();

  /** The processor, or one that does nothing but have the task wiped and restored. */
  public <KIn, VIn, KOut, VOut> Processor<KIn, VIn, KOut, VOut> start(
      ProcessorContext<KOut, VOut> context, Starter<KIn, VIn, KOut, VOut> starter) {
    TaskId task = context.taskId();
    boolean afresh = wiped.remove(task);
    try {
      return starter.start(context, afresh);
    } catch (InconsistentStoreException e) {
      if (afresh) {
        throw new RefusedException(
            ("Task %s %s, even when restored from Kafka alone: its changelog has lost records."
                    + " Rebuild the graph with pivotstream reset.")
                .formatted(task, e.getMessage()),
            e);
      }
      LOG.info("Task {} {}. Its state is restored again from Kafka alone.", task, e.getMessage());
      return new Wiping<>(context);
    }
  }

  /** Streams heeds the exception from a record or a punctuation, but not from {@code init}. */
  private final class Wiping<KIn, VIn, KOut, VOut> implements Processor<KIn, VIn, KOut, VOut> {
    private final TaskId task;
    private final Cancellable schedule;

    Wiping(ProcessorContext<KOut, VOut> context) {
      task = context.taskId();
      schedule = context.schedule(SOON, PunctuationType.WALL_CLOCK_TIME, now -> wipe());
      // It is then due before the next poll, so that no record is fetched only to be dropped.
      LockSupport.parkNanos(SOON.multipliedBy(2).toNanos());
    }

    @Override
    public void process(Record<KIn, VIn> record) {
      wipe();
    }

    @Override
    public void close() {
      schedule.cancel();
    }

    private void wipe() {
      wiped.add(task);
      throw new TaskCorruptedException(Set.of(task));
    }
  }
}

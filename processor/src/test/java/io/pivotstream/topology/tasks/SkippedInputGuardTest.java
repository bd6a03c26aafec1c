package io.pivotstream.topology.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.topology.MockTask;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A task whose thread has fetched offsets 10 to 19 starts again. */
class SkippedInputGuardTest {
  private static final TopicPartition EDGES = new TopicPartition("edges", 0);

  private final MockProcessorContext<Void, Void> context = MockTask.context(0);
  private final List<Long> processed = new ArrayList<>();

  @BeforeEach
  void fetch() {
    List<ConsumerRecord<byte[], byte[]>> records =
        LongStream.range(10, 20)
            .mapToObj(offset -> new ConsumerRecord<byte[], byte[]>("edges", 0, offset, null, null))
            .toList();
    new FetchedOffsets().onConsume(new ConsumerRecords<>(Map.of(EDGES, records), Map.of()));
  }

  @AfterEach
  void forget() {
    FetchedOffsets.ofThisThread().clear();
  }

  @Test
  void recordsThatComeAgainPass() {
    Processor<Long, Void, Void, Void> task = start(15);
    LongStream.of(15, 19, 25).forEach(offset -> give(task, "edges", offset));

    assertThat(processed).containsExactly(15L, 19L, 25L);
    assertThat(context.scheduledPunctuators()).singleElement().matches(one -> one.cancelled());
  }

  @Test
  void aRecordPastUncommittedOnesMakesTheThreadJoinAgainOnce() {
    Processor<Long, Void, Void, Void> task = start(19);
    give(task, "barriers", 99);

    assertThatThrownBy(() -> give(task, "edges", 20)).isInstanceOf(TaskMigratedException.class);
    give(start(19), "edges", 20);
    assertThat(processed).containsExactly(99L, 20L);
  }

  @Test
  void waitingInVainForUncommittedRecordsMakesTheThreadJoinAgain() {
    start(10);

    assertThatThrownBy(() -> context.scheduledPunctuators().get(0).getPunctuator().punctuate(0))
        .isInstanceOf(TaskMigratedException.class);
  }

  @Test
  void recordsThatTheConsumerKeptBackAreNotAwaitedAndHideNoGap() {
    FetchedOffsets.keptBack(EDGES, 15);
    start(15);
    assertThat(context.scheduledPunctuators()).isEmpty();

    assertThatThrownBy(() -> give(start(10), "edges", 15))
        .isInstanceOf(TaskMigratedException.class);
  }

  @Test
  void committedRecordsAreNotAwaited() {
    give(start(20), "edges", 30);

    assertThat(processed).containsExactly(30L);
    assertThat(context.scheduledPunctuators()).isEmpty();
  }

  private Processor<Long, Void, Void, Void> start(long committed) {
    return SkippedInputGuard.around(
        context,
        List.of("edges", "barriers"),
        () -> Map.of(EDGES, committed),
        record -> processed.add(record.key()));
  }

  private void give(Processor<Long, Void, Void, Void> task, String topic, long offset) {
    context.setRecordMetadata(topic, 0, offset);
    task.process(new Record<>(offset, null, 0));
  }
}

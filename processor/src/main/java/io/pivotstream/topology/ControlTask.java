package io.pivotstream.topology;

import io.pivotstream.input.CommandParser;
import io.pivotstream.input.MalformedException;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Reject;
import io.pivotstream.topology.tasks.InputRecords;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Owns the control topic. While it runs, its instance is the coordinator. It rejects bad commands,
 * and leaves the good ones to the coordinator, which uses the topic itself as its queue.
 */
final class ControlTask implements Processor<byte[], byte[], byte[], byte[]> {
  private final ProcessorContext<byte[], byte[]> context;
  private final TaskMetrics metrics;
  private final Runnable resignation;

  ControlTask(
      ProcessorContext<byte[], byte[]> context, CoordinatorElection election, TaskMetrics metrics) {
    this.context = context;
    this.metrics = metrics;
    this.resignation = context.taskId().partition() == 0 ? election.begin() : () -> {};
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    try {
      InputRecords.admit(record);
      CommandParser.parse(record.value());
    } catch (MalformedException e) {
      Reject reject = InputRecords.reject(record, context.recordMetadata().orElseThrow(), e);
      context.forward(
          new Record<>(
              InputRecords.rejectKey(record.key()), Json.write(reject), record.timestamp()));
      metrics.countReject(reject);
    }
  }

  @Override
  public void close() {
    resignation.run();
  }
}

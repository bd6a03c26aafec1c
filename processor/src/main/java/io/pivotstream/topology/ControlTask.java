package io.pivotstream.topology;

import io.pivotstream.input.CommandParser;
import io.pivotstream.input.MalformedException;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Reject;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Owns the control topic. While it runs, its instance is the coordinator. It rejects bad commands,
 * and leaves the good ones to the coordinator, which uses the topic itself as its queue.
 */
final class ControlTask implements Processor<byte[], byte[], byte[], byte[]> {
  private final ProcessorContext<byte[], byte[]> context;
  private final Activity activity;
  private final Runnable resignation;

  ControlTask(ProcessorContext<byte[], byte[]> context, Leadership leadership, Activity activity) {
    this.context = context;
    this.activity = activity;
    this.resignation = context.taskId().partition() == 0 ? leadership.begin() : () -> {};
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    try {
      Inputs.admit(record);
      CommandParser.parse(record.value());
    } catch (MalformedException e) {
      Reject reject = Inputs.reject(record, context.recordMetadata().orElseThrow(), e);
      context.forward(
          new Record<>(Inputs.rejectKey(record), Json.write(reject), record.timestamp()));
      activity.countReject(reject);
    }
  }

  @Override
  public void close() {
    resignation.run();
  }
}

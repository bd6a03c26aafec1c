package io.pivotstream.topology.tasks;

import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Makes a new processor each time that a task starts. Streams would start the old one again after
 * rolling its stores back, and anything left in its fields would then be wrong.
 */
public final class RecreatingProcessor<KIn, VIn, KOut, VOut>
    implements Processor<KIn, VIn, KOut, VOut> {
  private final Function<ProcessorContext<KOut, VOut>, Processor<KIn, VIn, KOut, VOut>> factory;
  private @Nullable Processor<KIn, VIn, KOut, VOut> current;

  public RecreatingProcessor(
      Function<ProcessorContext<KOut, VOut>, Processor<KIn, VIn, KOut, VOut>> factory) {
    this.factory = factory;
  }

  @Override
  public void init(ProcessorContext<KOut, VOut> context) {
    close();
    current = factory.apply(context);
  }

  @Override
  public void process(Record<KIn, VIn> record) {
    Objects.requireNonNull(current).process(record);
  }

  @Override
  public void close() {
    if (current != null) {
      current.close();
      current = null;
    }
  }
}

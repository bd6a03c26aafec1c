package io.pivotstream.topology.tasks;

import java.util.Objects;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Drops producers' headers. Streams would copy them onto whatever is stored or sent for the record,
 * where large ones would exceed the broker's message size.
 */
public final class HeaderFilter implements Processor<byte[], byte[], byte[], byte[]> {
  private @Nullable ProcessorContext<byte[], byte[]> context;

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    this.context = context;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    boolean clean =
        record.headers().toArray().length == 0 || RecordBundle.in(record.headers()) != null;
    Objects.requireNonNull(context).forward(clean ? record : stripped(record));
  }

  private static Record<byte[], byte[]> stripped(Record<byte[], byte[]> record) {
    Headers kept = new RecordHeaders();
    if (record.headers().lastHeader(ArrivalTimeExtractor.INVALID) != null) {
      kept.add(ArrivalTimeExtractor.INVALID, null);
    }
    return record.withHeaders(kept);
  }
}

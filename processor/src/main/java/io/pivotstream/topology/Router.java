package io.pivotstream.topology;

import io.pivotstream.client.RefusedException;
import io.pivotstream.input.ChangeSink;
import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.MalformedException;
import io.pivotstream.sketch.Ranking;
import java.time.Duration;
import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Reads one partition of the edges topic and its barriers. It collects changes until its log is
 * full or a barrier comes, then sends them on as half-edges.
 */
final class Router implements Processor<byte[], byte[], byte[], Routed> {
  /** After this long without a record it commits, so that a run need not wait for the interval. */
  private static final Duration LULL = Duration.ofMillis(40);

  private final String edgesTopic;
  private final EdgeParser parser;
  private final Activity activity;
  private final Ranking ranking;
  private final ChangeSink collector = this::collect;
  private final ProcessorContext<byte[], Routed> context;
  private final RouterLog log;
  private final Outbox outbox;
  private final @Nullable EdgeSet edgeSet;
  private final CommitAlarm alarm;
  private final Chore lullWatch;
  private long offsetAtLastTick;

  Router(
      ProcessorContext<byte[], Routed> context,
      GraphSettings settings,
      String edgesTopic,
      EdgeParser parser,
      Activity activity) {
    int router = context.taskId().partition();
    if (router >= settings.routers()) {
      throw new RefusedException(settings.repartitioned(edgesTopic));
    }
    this.context = context;
    this.edgesTopic = edgesTopic;
    this.parser = parser;
    this.activity = activity;
    this.ranking = settings.ranking();
    KeyValueStore<Bytes, byte[]> store = context.getStateStore(GraphTopology.ROUTER_STORE);
    this.log = new RouterLog(store);
    this.outbox =
        new Outbox(settings, router, new Sequences(store, settings.partitions()), this::send);
    this.edgeSet =
        settings.edges() == EdgeSemantics.SET
            ? new EdgeSet(context.getStateStore(GraphTopology.EDGE_STORE))
            : null;
    this.alarm = new CommitAlarm(context, log::save);
    this.lullWatch = new Chore(context, LULL, this::commitInLull);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata source = context.recordMetadata().orElseThrow();
    if (!edgesTopic.equals(source.topic())) {
      pass(Barrier.fromBytes(record.value()));
    } else if (source.offset() >= log.offset()) {
      // Lower offsets come again only if the group's offsets were reset, and must not count twice.
      read(record, source);
    }
  }

  @Override
  public void close() {
    lullWatch.stop();
  }

  private void read(Record<byte[], byte[]> record, RecordMetadata source) {
    try {
      Inputs.admit(record);
      parser.parse(record.value(), collector);
    } catch (MalformedException e) {
      Routed rejected = new Routed.Rejected(Inputs.reject(record, source, e));
      context.forward(new Record<>(Inputs.rejectKey(record), rejected, record.timestamp()));
      log.countReject();
      activity.rejects.increment();
    }
    if (log.isFull()) {
      flush();
    }
    log.advanceTo(source.offset() + 1);
    alarm.set();
    activity.records.increment();
    lullWatch.wake();
  }

  private void collect(
      boolean remove, byte[] u, int uOffset, int uLength, byte[] v, int vOffset, int vLength) {
    if (Arrays.equals(u, uOffset, uOffset + uLength, v, vOffset, vOffset + vLength)) {
      log.countSelfLoop();
    } else if (edgeSet == null
        || edgeSet.change(
            remove,
            ranking.fingerprint(u, uOffset, uLength),
            ranking.fingerprint(v, vOffset, vLength))) {
      log.append(remove, u, uOffset, uLength, v, vOffset, vLength);
    }
  }

  private void pass(Barrier barrier) {
    if (barrier.kind() == Barrier.Kind.TAKE) {
      flush();
      alarm.set();
      outbox.broadcast(new RouterMessage.Take(barrier.cut(), log.progress(barrier.covered())));
    } else {
      outbox.broadcast(new RouterMessage.Release(barrier.cut()));
    }
    context.commit();
  }

  private void flush() {
    log.drain(outbox);
    outbox.flush();
  }

  private void send(Routed.Message message) {
    context.forward(new Record<byte[], Routed>(null, message, context.currentSystemTimeMs()));
  }

  private boolean commitInLull() {
    boolean busy = log.offset() != offsetAtLastTick;
    offsetAtLastTick = log.offset();
    if (!busy) {
      context.commit();
    }
    return busy;
  }
}

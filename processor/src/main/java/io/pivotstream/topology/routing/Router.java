package io.pivotstream.topology.routing;

import static io.pivotstream.topology.edges.EdgeSet.NO_EDGE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.client.RefusedException;
import io.pivotstream.input.ChangeSink;
import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.schemas.Reject;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.GraphSettings;
import io.pivotstream.topology.GraphTopology;
import io.pivotstream.topology.TaskMetrics;
import io.pivotstream.topology.cuts.Barrier;
import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.cuts.SetAnomalies;
import io.pivotstream.topology.edges.EdgeLog;
import io.pivotstream.topology.edges.EdgeSet;
import io.pivotstream.topology.edges.KeyedEdges;
import io.pivotstream.topology.edges.LoggedEdgeSet;
import io.pivotstream.topology.edges.RecordPerEdgeSet;
import io.pivotstream.topology.format.RouterMessage;
import io.pivotstream.topology.format.SequenceNumbers;
import io.pivotstream.topology.recent.RecentChanges;
import io.pivotstream.topology.tasks.InconsistentStoreException;
import io.pivotstream.topology.tasks.InputRecords;
import io.pivotstream.topology.tasks.OnDemandPunctuator;
import io.pivotstream.topology.tasks.PreCommitHook;
import io.pivotstream.topology.tasks.RecordBundle;
import io.pivotstream.topology.tasks.StoreRecovery;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Reads one partition of the edges topic and its barriers. It collects changes until its buffer is
 * full or a barrier comes, then sends them on as half-edges.
 */
public final class Router implements Processor<byte[], byte[], byte[], RouterOutput> {
  /** After this long without a record it commits, so that a run need not wait for the interval. */
  private static final Duration IDLE_TIME = Duration.ofMillis(40);

  private final String edgesTopic;
  private final EdgeParser parser;
  private final TaskMetrics metrics;
  private final Ranking ranking;
  private final ScorePolicy scores;
  private final ChangeSink collector = this::collect;
  private final ProcessorContext<byte[], RouterOutput> context;
  private final RouterBuffer buffer;
  private final HalfEdgeBatcher batcher;
  private final @Nullable EdgeLog edgeLog;
  private final @Nullable EdgeSet edgeSet;
  private final RecentChanges.@Nullable Recorder recorder;
  private final @Nullable KeyedEdges keyed;
  private final PreCommitHook preCommit;
  private final OnDemandPunctuator idleCheck;
  private final KeyValueStore<Bytes, byte[]> store;
  private final boolean orderNeedsKeys;
  private final Runnable stopListening;
  private SetAnomalies anomalies;
  private int leaderEpoch;

  /** Whether the next start needs the count stored, even if no record comes. */
  private boolean countUnsaved;

  /** Whether a record has come in place of one that was read before. */
  private boolean rewritten;

  private long offsetAtLastTick;

  /** {@code afresh} is as in {@link StoreRecovery.Starter}. */
  public Router(
      ProcessorContext<byte[], RouterOutput> context,
      GraphSettings settings,
      String edgesTopic,
      EdgeParser parser,
      TaskMetrics metrics,
      RecentChanges recent,
      LeaderEpochs epochs,
      boolean afresh) {
    int router = context.taskId().partition();
    if (router >= settings.routers()) {
      throw new RefusedException(settings.repartitioned(edgesTopic));
    }
    this.context = context;
    this.edgesTopic = edgesTopic;
    this.parser = parser;
    this.metrics = metrics;
    this.ranking = settings.ranking();
    this.scores = settings.scores();
    this.store = context.getStateStore(GraphTopology.ROUTER_STORE);
    this.buffer = new RouterBuffer(store);
    EdgeSemantics edges = settings.edges();
    this.batcher =
        new HalfEdgeBatcher(
            settings, router, new SequenceNumbers(store, settings.partitions()), this::send);
    this.edgeLog =
        edges == EdgeSemantics.COUNTED || settings.recordPerEdge()
            ? null
            : new EdgeLog(context.getStateStore(GraphTopology.EDGE_STORE), context.stateDir());
    if (edgeLog == null) {
      this.edgeSet =
          edges == EdgeSemantics.SET
              ? new RecordPerEdgeSet(context.getStateStore(GraphTopology.EDGE_STORE))
              : null;
      this.keyed = null;
    } else if (edges == EdgeSemantics.SET) {
      this.edgeSet = new LoggedEdgeSet(edgeLog);
      this.keyed = null;
    } else {
      this.edgeSet = null;
      this.keyed = new KeyedEdges(edgeLog, settings, this::append, new KeyAnomalies());
    }
    this.orderNeedsKeys = edges != EdgeSemantics.COUNTED && settings.routers() > 1;

    byte[] stored = store.get(RouterStats.KEY);
    RouterStats stats =
        (stored == null ? RouterStats.INITIAL : RouterStats.fromBytes(stored)).at(buffer.offset());
    try {
      checkEdges(stats.edges(), afresh);
    } catch (InconsistentStoreException e) {
      try (edgeLog) {
        throw e;
      }
    }
    this.anomalies = stats.anomalies();
    this.recorder = recent.open(router, buffer.progress(0), anomalies);
    this.leaderEpoch = stats.leaderEpoch();
    this.preCommit = new PreCommitHook(context, this::save);
    this.idleCheck = new OnDemandPunctuator(context, IDLE_TIME, this::commitIfIdle);
    this.stopListening = epochs.listen(router, this::noteEpoch);
    metrics.noteRouterOffset(router, buffer.offset());
    if (afresh) {
      countUnsaved = true;
      idleCheck.wake();
    }
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata source = context.recordMetadata().orElseThrow();
    if (!edgesTopic.equals(source.topic())) {
      refuseIfRewritten();
      pass(Barrier.fromBytes(record.value()));
      return;
    }
    RecordBundle bundle = RecordBundle.in(record.headers());
    int read = 0;
    if (bundle == null) {
      read +=
          read(source.offset(), InputRecords.hasTimestamp(record), record.key(), record.value());
    } else {
      if (keyed != null) {
        keyed.prefetch(bundle.records());
      }
      for (ConsumerRecord<byte[], byte[]> one : bundle.records()) {
        if (one.leaderEpoch().isPresent()) {
          noteEpoch(one.offset(), one.leaderEpoch().get());
        }
        read += read(one.offset(), one.timestamp() >= 0, one.key(), one.value());
      }
    }
    if (read > 0) {
      preCommit.set();
      metrics.countRecords(read);
      idleCheck.wake();
    }
  }

  @Override
  public void close() {
    idleCheck.stop();
    stopListening.run();
    if (edgeLog != null) {
      edgeLog.close();
    }
    metrics.noteRouterClosed(context.taskId().partition());
  }

  /** A record that was read before has its old epoch. One that took its place has a later one. */
  private void noteEpoch(long offset, int epoch) {
    if (epoch <= leaderEpoch) {
      return;
    }
    if (offset >= buffer.offset()) {
      leaderEpoch = epoch;
    } else if (leaderEpoch != RouterStats.UNKNOWN) {
      rewritten = true;
    }
  }

  private void refuseIfRewritten() {
    if (rewritten) {
      throw new RefusedException(GraphSettings.shortened(edgesTopic, context.taskId().partition()));
    }
  }

  /** Returns 1, or 0 if the record was read before. */
  private int read(
      long offset, boolean hasTimestamp, byte @Nullable [] key, byte @Nullable [] value) {
    refuseIfRewritten();
    if (offset < buffer.offset()) {
      return 0; // The group's offsets were reset, and nothing may count twice.
    }
    buffer.advanceTo(offset + 1);
    try {
      InputRecords.admit(hasTimestamp);
      if (keyed == null) {
        parser.parse(value, collector);
      } else {
        keyed.read(parser, key, value);
      }
      if (orderNeedsKeys && key == null) {
        anomalies = anomalies.plus(new SetAnomalies(0, 1));
        metrics.countUnkeyedRecord(reading());
      }
    } catch (MalformedException e) {
      Reject reject =
          Reject.of(e.reason(), edgesTopic, context.taskId().partition(), offset, value);
      context.forward(
          new Record<>(
              InputRecords.rejectKey(key),
              new RouterOutput.Rejected(reject),
              context.currentSystemTimeMs()));
      buffer.countReject();
      metrics.countReject(reject);
    }
    if (recorder != null) {
      recorder.endRecord(buffer.progress(0), anomalies);
    }
    return 1;
  }

  /** The record that is being read. */
  private RecordMetadata reading() {
    return new Place(edgesTopic, context.taskId().partition(), buffer.offset() - 1);
  }

  private void collect(
      boolean remove,
      byte[] u,
      int uOffset,
      int uLength,
      byte[] v,
      int vOffset,
      int vLength,
      double score) {
    if (Arrays.equals(u, uOffset, uOffset + uLength, v, vOffset, vOffset + vLength)) {
      buffer.countSelfLoop();
      return;
    }
    int given = scores.admits(score) ? scores.thousandths(score) : NO_EDGE;
    int added = remove ? NO_EDGE : given;
    int removed = remove ? given : NO_EDGE;
    if (edgeSet != null) {
      // A set knows the score to take back, so a new score is a removal and an add.
      removed =
          edgeSet.replace(
              ranking.fingerprint(u, uOffset, uLength),
              ranking.fingerprint(v, vOffset, vLength),
              added);
      // A removal that says that its pair was under the minimum expects to find no edge.
      if (remove && removed == NO_EDGE && given != NO_EDGE) {
        countUnmatchedRemoval(
            () -> "between " + quote(u, uOffset, uLength) + " and " + quote(v, vOffset, vLength));
      }
    }
    if (removed != added && removed != NO_EDGE) {
      append(true, u, uOffset, uLength, v, vOffset, vLength, removed);
    }
    if (removed != added && added != NO_EDGE) {
      append(false, u, uOffset, uLength, v, vOffset, vLength, added);
    }
  }

  /** Every change of the graph comes through here. An array can fill the buffer many times. */
  private void append(
      boolean remove,
      byte[] u,
      int uOffset,
      int uLength,
      byte[] v,
      int vOffset,
      int vLength,
      int score) {
    buffer.append(remove, u, uOffset, uLength, v, vOffset, vLength, score);
    if (recorder != null) {
      recorder.add(buffer.offset() - 1, remove, u, uOffset, uLength, v, vOffset, vLength, score);
    }
    if (buffer.isFull()) {
      flush();
    }
  }

  private void countUnmatchedRemoval(Supplier<String> edge) {
    anomalies = anomalies.plus(new SetAnomalies(1, 0));
    metrics.countUnmatchedRemoval(reading(), edge);
  }

  private static String quote(byte[] id, int offset, int length) {
    return Excerpt.quote(new String(id, offset, length, UTF_8));
  }

  private void pass(Barrier barrier) {
    if (barrier.kind() == Barrier.Kind.TAKE) {
      flush();
      preCommit.set();
      RouterProgress cut = buffer.progress(barrier.covered());
      if (recorder != null) {
        // The cut may lie past the last record, behind a transaction's marker.
        recorder.endRecord(cut, anomalies);
      }
      batcher.broadcast(new RouterMessage.Take(barrier.cut(), cut, anomalies));
    } else if (barrier.cut() != 0) {
      batcher.broadcast(new RouterMessage.Release(barrier.cut()));
    }
    context.commit();
  }

  private void flush() {
    buffer.drain(batcher);
    batcher.flush();
  }

  private void save() {
    if (!store.isOpen()) {
      return; // The task is being thrown away, with its transaction.
    }
    buffer.save();
    if (edgeLog != null) {
      edgeLog.save();
    }
    store.put(
        RouterStats.KEY,
        new RouterStats(buffer.offset(), leaderEpoch, edges(), anomalies).toBytes());
    metrics.noteRouterOffset(context.taskId().partition(), buffer.offset());
  }

  private void send(RouterOutput.Message message) {
    context.forward(new Record<byte[], RouterOutput>(null, message, context.currentSystemTimeMs()));
  }

  private long edges() {
    return edgeSet != null ? edgeSet.size() : edgeLog != null ? edgeLog.size() : 0;
  }

  /** Compares the edge store with its count. With no count, only a fresh restore will do. */
  private void checkEdges(long expected, boolean afresh) {
    if (expected == RouterStats.UNKNOWN) {
      if (!afresh && edges() > 0) {
        throw new InconsistentStoreException(
            "has an edge set from an earlier release, which kept no count to check it by");
      }
    } else if (edges() != expected) {
      throw new InconsistentStoreException(
          "has %d edges where it should have %d".formatted(edges(), expected));
    }
  }

  private boolean commitIfIdle() {
    boolean busy = buffer.offset() != offsetAtLastTick;
    offsetAtLastTick = buffer.offset();
    if (!busy) {
      if (countUnsaved) {
        countUnsaved = false;
        preCommit.set();
      }
      context.commit();
    }
    return busy;
  }

  private record Place(String topic, int partition, long offset) implements RecordMetadata {}

  private final class KeyAnomalies implements KeyedEdges.Anomalies {
    @Override
    public void selfLoop() {
      buffer.countSelfLoop();
    }

    @Override
    public void unmatchedRemoval(byte[] key) {
      countUnmatchedRemoval(() -> "of key " + quote(key, 0, key.length));
    }
  }
}

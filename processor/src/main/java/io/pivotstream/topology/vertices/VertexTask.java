package io.pivotstream.topology.vertices;

import io.pivotstream.topology.GraphSettings;
import io.pivotstream.topology.GraphTopology;
import io.pivotstream.topology.TaskMetrics;
import io.pivotstream.topology.cuts.Seal;
import io.pivotstream.topology.cuts.Seal.Stage;
import io.pivotstream.topology.format.RouterMessage;
import io.pivotstream.topology.tasks.OnDemandPunctuator;
import io.pivotstream.topology.vertices.VertexPages.Merging;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Keeps one partition's vertices. Batches wait in the inbox until there are enough to fold.
 *
 * <p>For a cut, whatever follows a router's barrier stays in the inbox. Once every barrier is in,
 * the rest is folded and the pages are sealed. So a change is in the cut with both halves or with
 * neither, and reading never pauses.
 */
public final class VertexTask implements Processor<Integer, byte[], Void, Void> {
  /** After this long a seal is given up, in case its coordinator has died. */
  public static final Duration SEAL_LIFE = Duration.ofMinutes(15);

  /** Large folds merge a page less often. One takes three times this of the heap, for a moment. */
  private static final int FOLD_BYTES =
      (int) Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 64);

  private static final Duration MERGE_TIME = Duration.ofSeconds(2);
  private static final int TASKS_WITH_FULL_TIME = 8;

  private final ProcessorContext<Void, Void> context;
  private final int routers;
  private final TaskMetrics metrics;
  private final KeyValueStore<Bytes, byte[]> pageStore;
  private final MessageDeduplicator deduplicator;
  private final Inbox inbox;
  private final VertexPages pages;
  private final OnDemandPunctuator folding;
  private Seal seal;

  public VertexTask(
      ProcessorContext<Void, Void> context, GraphSettings settings, TaskMetrics metrics) {
    this.context = context;
    this.routers = settings.routers();
    this.metrics = metrics;
    KeyValueStore<Bytes, byte[]> inboxStore = context.getStateStore(GraphTopology.INBOX_STORE);
    this.deduplicator = new MessageDeduplicator(inboxStore, context.taskId().partition(), routers);
    this.inbox = new Inbox(inboxStore);
    this.pageStore = context.getStateStore(GraphTopology.PAGE_STORE);
    this.pages = new VertexPages(pageStore, settings.ranking(), settings.scores().weighted());
    this.seal = Seal.fromStored(Chunks.SEAL.read(pageStore));
    this.folding = new OnDemandPunctuator(context, Duration.ofMillis(1), this::foldSome);
    reportSize();
    if (canFold()) {
      folding.wake();
    }
  }

  @Override
  public void process(Record<Integer, byte[]> record) {
    RouterMessage message = RouterMessage.fromBytes(record.value());
    if (!deduplicator.isNew(message, context.recordMetadata().orElseThrow().offset())) {
      return;
    }
    if (seal.stage() != Stage.RELEASED
        && context.currentSystemTimeMs() - seal.since() > SEAL_LIFE.toMillis()) {
      change(Seal.released(seal.cut()));
    }
    if (message.body() instanceof RouterMessage.Batch batch) {
      boolean behind = seal.routers().containsKey(message.router());
      inbox.add(batch.halfEdges(), behind ? seal.cut() : 0);
    } else if (message.body() instanceof RouterMessage.Take take) {
      meetBarrier(message.router(), take);
    } else if (message.body() instanceof RouterMessage.Release release
        && release.cut() >= seal.cut()) {
      change(Seal.released(release.cut()));
    }
    // Once awake, the punctuator does the rest: a step for each commit, however many batches come.
    if (!folding.isAwake() && foldSome()) {
      folding.wake();
    }
  }

  @Override
  public void close() {
    folding.stop();
    metrics.forgetVertexTask(context.taskId().partition());
  }

  private void meetBarrier(int router, RouterMessage.Take take) {
    if (take.cut() > seal.cut()) {
      change(Seal.closing(take.cut(), context.currentSystemTimeMs()).with(router, take));
    } else if (take.cut() == seal.cut()
        && seal.stage() == Stage.CLOSING
        && !seal.routers().containsKey(router)) {
      change(seal.with(router, take));
    }
  }

  /** Folds a bounded amount, so that no transaction runs long, and says whether more is due. */
  private boolean foldSome() {
    if (canFold()) {
      boolean closing = seal.stage() == Stage.CLOSING;
      ByteBuffer halfEdges = inbox.take(FOLD_BYTES, closing ? seal.cut() : 0);
      boolean sealing = closing && inbox.isDrained();
      boolean merged = pages.fold(halfEdges, sealing ? Merging.EAGER : Merging.LAZY, mergeTime());
      if (sealing && merged) {
        change(seal.sealed(inbox.bytes()));
      }
      if (closing || !merged || canFold()) {
        context.commit();
      }
    }
    reportSize();
    return canFold();
  }

  /** A thread's tasks share one transaction, so each of many gets less. */
  private Duration mergeTime() {
    return MERGE_TIME.dividedBy(1 + metrics.vertexTasks() / TASKS_WITH_FULL_TIME);
  }

  private boolean canFold() {
    return switch (seal.stage()) {
      case CLOSING -> seal.routers().size() == routers;
      case SEALED -> false;
      case RELEASED -> inbox.bytes() >= FOLD_BYTES;
    };
  }

  private void change(Seal changed) {
    seal = changed;
    Chunks.SEAL.write(pageStore, seal.toStored());
  }

  private void reportSize() {
    metrics.noteStateBytes(context.taskId().partition(), pages.bytes() + inbox.bytes());
  }
}

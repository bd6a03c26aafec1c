package io.pivotstream.topology.routing;

import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import io.pivotstream.topology.GraphSettings;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.HalfEdges;
import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.format.RouterMessage;
import io.pivotstream.topology.format.SequenceNumbers;
import java.util.function.Consumer;

/** Splits a router's changes into half-edges, and sends each vertex task its share as a batch. */
final class HalfEdgeBatcher {
  /** Leaves room for one more half-edge and for the headers that a batch travels under. */
  private static final int BATCH_BYTES = Format.MAX_BYTES - 2048;

  private final GraphSettings settings;
  private final Ranking ranking;
  private final int router;
  private final SequenceNumbers sequences;
  private final Consumer<RouterOutput.Message> sender;
  private final Output[] batches;

  HalfEdgeBatcher(
      GraphSettings settings,
      int router,
      SequenceNumbers sequences,
      Consumer<RouterOutput.Message> sender) {
    this.settings = settings;
    this.ranking = settings.ranking();
    this.router = router;
    this.sequences = sequences;
    this.sender = sender;
    this.batches = new Output[settings.partitions()];
    for (int partition = 0; partition < batches.length; partition++) {
      batches[partition] = new Output(256);
    }
  }

  /** The score is in thousandths. */
  void add(
      boolean remove,
      byte[] u,
      int uOffset,
      int uLength,
      byte[] v,
      int vOffset,
      int vLength,
      int score) {
    long uFingerprint = ranking.fingerprint(u, uOffset, uLength);
    long vFingerprint = ranking.fingerprint(v, vOffset, vLength);
    HalfEdges.write(
        batchFor(uFingerprint), remove, u, uOffset, uLength, Scores.element(vFingerprint, score));
    HalfEdges.write(
        batchFor(vFingerprint), remove, v, vOffset, vLength, Scores.element(uFingerprint, score));
  }

  /** Sends every batch that holds anything. */
  void flush() {
    for (int partition = 0; partition < batches.length; partition++) {
      sendBatch(partition);
    }
    sequences.save();
  }

  void broadcast(RouterMessage.Body body) {
    for (int partition = 0; partition < batches.length; partition++) {
      send(partition, body);
    }
    sequences.save();
  }

  private Output batchFor(long fingerprint) {
    int partition = settings.partitionOf(fingerprint);
    if (batches[partition].size() >= BATCH_BYTES) {
      sendBatch(partition);
    }
    return batches[partition];
  }

  private void sendBatch(int partition) {
    Output batch = batches[partition];
    if (batch.size() > 0) {
      send(partition, new RouterMessage.Batch(batch.view()));
      batch.clear();
    }
  }

  private void send(int partition, RouterMessage.Body body) {
    RouterMessage message = new RouterMessage(router, sequences.advance(partition), body);
    sender.accept(new RouterOutput.Message(partition, message.toBytes()));
  }
}

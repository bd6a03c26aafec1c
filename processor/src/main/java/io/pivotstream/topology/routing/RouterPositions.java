package io.pivotstream.topology.routing;

import io.pivotstream.topology.cuts.Barrier;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.utils.Bytes;

/** Works out from the graph's own topics how far each router has read, with no group to ask. */
public final class RouterPositions {
  private final Map<Integer, Long> offsets = new HashMap<>();
  private final Map<Integer, RouterStats> stats = new HashMap<>();
  private final Map<Integer, Long> covered = new HashMap<>();

  /** Takes the records of the routers' changelog, in order. */
  public void addChangelog(ConsumerRecord<byte[], byte[]> record) {
    Bytes key = Bytes.wrap(record.key());
    if (RouterBuffer.HEAD.equals(key)) {
      offsets.put(record.partition(), RouterBuffer.progressIn(record.value()).offset());
    } else if (RouterStats.KEY.equals(key)) {
      stats.put(record.partition(), RouterStats.fromBytes(record.value()));
    }
  }

  /** Takes the records of the barriers topic. They know of markers past a router's last record. */
  public void addBarrier(ConsumerRecord<byte[], byte[]> record) {
    covered.merge(record.partition(), Barrier.fromBytes(record.value()).covered(), Math::max);
  }

  /**
   * Where the router goes on, unless it has read nothing. With the leader epoch, a consumer notices
   * if the log was cut short and has grown again.
   */
  public Optional<OffsetAndMetadata> of(int router) {
    long read = offsets.getOrDefault(router, 0L);
    long offset = Math.max(read, covered.getOrDefault(router, 0L));
    if (offset == 0) {
      return Optional.empty();
    }
    // The markers past the last record may be of a later epoch, which would look like a cut.
    int epoch = stats.getOrDefault(router, RouterStats.INITIAL).at(offset).leaderEpoch();
    return Optional.of(
        new OffsetAndMetadata(
            offset, epoch == RouterStats.UNKNOWN ? Optional.empty() : Optional.of(epoch), ""));
  }
}

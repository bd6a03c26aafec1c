package io.pivotstream.run.gather;

import io.pivotstream.run.GraphAdmin;
import io.pivotstream.topology.GraphTopology;
import io.pivotstream.topology.cuts.CutUnavailableException;
import io.pivotstream.topology.cuts.SealedPages;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.StreamsMetadata;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.HostInfo;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.jspecify.annotations.Nullable;

/** The instances that serve a graph, as this one sees them: who owns what, and how to ask them. */
public final class Peers {
  private record Attachment(KafkaStreams streams, HostInfo self) {}

  private final GraphAdmin graphAdmin;
  private final AdjacencyWire wire;
  private volatile @Nullable Attachment attachment;

  public Peers(GraphAdmin graphAdmin, @Nullable String token) {
    this.graphAdmin = graphAdmin;
    this.wire = new AdjacencyWire(token);
  }

  /** Until this is called, nothing is ready and nobody owns anything. */
  public void attach(KafkaStreams streams, HostInfo self) {
    attachment = new Attachment(streams, self);
  }

  public KafkaStreams.State state() {
    Attachment attached = attachment;
    return attached == null ? KafkaStreams.State.CREATED : attached.streams().state();
  }

  /** The changelog records that this instance has yet to restore for its active tasks. */
  public long restoreRemaining() {
    Attachment attached = attachment;
    return attached == null ? 0 : RestoreProgress.remaining(attached.streams());
  }

  /** Why this instance's stores cannot be queried, if that is so. */
  public Optional<String> whyNotReady() {
    KafkaStreams.State state = state();
    if (state == KafkaStreams.State.RUNNING) {
      return Optional.empty();
    }
    long left = state == KafkaStreams.State.REBALANCING ? restoreRemaining() : 0;
    String doing =
        left > 0
            ? "restoring, with " + left + " records left"
            : state.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return Optional.of("This instance's stores cannot be queried: " + doing + ".");
  }

  public boolean isSelf(HostInfo instance) {
    Attachment attached = attachment;
    return attached != null && attached.self().equals(instance);
  }

  /** The instance that coordinates, as of the last rebalance. */
  public Optional<HostInfo> coordinator() {
    return owner(new TopicPartition(graphAdmin.topics().control(), 0));
  }

  /** The instance of each router that has one, as of the last rebalance. */
  public Map<Integer, HostInfo> routerOwners() {
    Map<Integer, HostInfo> owners = new HashMap<>();
    for (StreamsMetadata instance : instances()) {
      instance.topicPartitions().stream()
          .filter(partition -> partition.topic().equals(graphAdmin.topics().edges()))
          .forEach(partition -> owners.put(partition.partition(), instance.hostInfo()));
    }
    return owners;
  }

  /** Prepares a request for a path and query to another instance, with this one's token. */
  public HttpURLConnection open(HostInfo instance, String target, Duration readTimeout)
      throws IOException {
    return wire.open(instance, target, readTimeout);
  }

  /** Opens a partition that this instance owns. */
  public SealedPages openLocal(int partition, long cut) throws CutUnavailableException {
    Attachment attached = attachment;
    if (attached == null || !attached.streams().state().isRunningOrRebalancing()) {
      throw new CutUnavailableException("its instance is not running", 0);
    }
    var query =
        StoreQueryParameters.fromNameAndType(
                GraphTopology.PAGE_STORE, QueryableStoreTypes.<Bytes, byte[]>keyValueStore())
            .withPartition(partition);
    try {
      return SealedPages.open(
          attached.streams().store(query), graphAdmin.settings().ranking(), cut);
    } catch (InvalidStateStoreException | IllegalStateException e) {
      throw new CutUnavailableException(
          "its instance is rebalancing or restoring state, or shares its --advertise with another",
          0);
    }
  }

  /** Passes on every frame of a partition's adjacency, or throws after passing on some. */
  void fetch(int partition, long cut, long[] vertices, Consumer<ByteBuffer> frames)
      throws CutUnavailableException {
    HostInfo owner =
        owner(new TopicPartition(graphAdmin.names().halfEdges(), partition))
            .orElseThrow(() -> new CutUnavailableException("no instance owns it", 0));
    if (!isSelf(owner)) {
      wire.fetch(owner, partition, cut, vertices, frames);
      return;
    }
    try (SealedPages pages = openLocal(partition, cut)) {
      pages.send(vertices, frames::accept);
    } catch (InvalidStateStoreException | IOException e) {
      throw new CutUnavailableException("it moved while it was being read", 0);
    }
  }

  /** What each instance that answers has yet to restore. */
  Map<String, Long> restores() {
    Map<String, Long> left = new HashMap<>();
    for (StreamsMetadata instance : instances()) {
      HostInfo host = instance.hostInfo();
      (isSelf(host) ? OptionalLong.of(restoreRemaining()) : RestoreProgress.remaining(host))
          .ifPresent(records -> left.put(AdjacencyWire.address(host).toString(), records));
    }
    return left;
  }

  /**
   * Moves for as long as the partition's vertex task commits batches, or any instance restores: the
   * task may be waiting for a router's barrier.
   */
  Map<String, Long> progress(int partition) {
    TopicPartition batches = new TopicPartition(graphAdmin.names().halfEdges(), partition);
    Map<String, Long> gauges = restores();
    gauges.put(batches.toString(), graphAdmin.committedOffsets().getOrDefault(batches, -1L));
    return gauges;
  }

  private Optional<HostInfo> owner(TopicPartition partition) {
    return instances().stream()
        .filter(instance -> instance.topicPartitions().contains(partition))
        .map(StreamsMetadata::hostInfo)
        .findFirst();
  }

  private List<StreamsMetadata> instances() {
    Attachment attached = attachment;
    if (attached == null || !attached.streams().state().isRunningOrRebalancing()) {
      return List.of();
    }
    try {
      return List.copyOf(attached.streams().metadataForAllStreamsClients());
    } catch (IllegalStateException stoppedMeanwhile) {
      return List.of();
    }
  }
}

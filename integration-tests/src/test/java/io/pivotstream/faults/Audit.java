package io.pivotstream.faults;

import static io.pivotstream.testing.UpdateAudit.take;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Operation;
import io.pivotstream.schemas.Reject;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.SequentialPivot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Replays a graph's topics run by run, as a {@code read_committed} consumer sees them. A pivot run
 * must equal the sequential oracle. Every run must also equal, id for id and event for event, what
 * an undisturbed process would have made of the same cuts.
 */
final class Audit {
  private final LiveGraph graph;
  private final Ranking ranking;
  private final List<ConsumerRecord<byte[], byte[]>> unreadEdges;
  private final List<ConsumerRecord<byte[], byte[]>> unreadLabels;
  private final List<ConsumerRecord<byte[], byte[]>> unreadEvents;

  private final Set<EdgeChange> edges = new HashSet<>();
  private final List<String> badRecords = new ArrayList<>();
  private final Map<String, String> labels = new HashMap<>();
  private Labelling expected = Labelling.empty();

  Audit(LiveGraph graph, Ranking ranking) {
    this.graph = graph;
    this.ranking = ranking;
    this.unreadEdges = new LinkedList<>(graph.records(graph.topics().edges()));
    this.unreadLabels = new LinkedList<>(graph.records(graph.topics().labels()));
    this.unreadEvents = new LinkedList<>(graph.records(graph.topics().events()));
  }

  /** The last command must have come after the last change. Returns how many runs succeeded. */
  int check(List<String> commands) {
    List<String> answered = new ArrayList<>();
    int succeeded = 0;
    for (ConsumerRecord<byte[], byte[]> record : graph.records(graph.topics().runs())) {
      Summary summary = Json.read(record.value(), Summary.class);
      answered.add(summary.id());
      if (summary.status() == Summary.Status.SUCCEEDED) {
        check(summary, record.timestamp());
        succeeded++;
      }
    }
    assertThat(answered).as("summaries").isEqualTo(commands);
    assertThat(unreadEdges.size()).as("changes that no run covers").isZero();
    assertThat(unreadLabels.size()).as("labels of no run").isZero();
    assertThat(unreadEvents.size()).as("events of no run").isZero();
    assertThat(
            graph.records(graph.topics().rejects()).stream()
                .map(record -> Json.read(record.value(), Reject.class))
                .map(reject -> reject.partition() + "@" + reject.offset())
                .sorted())
        .as("rejects")
        .isEqualTo(badRecords.stream().sorted().toList());
    return succeeded;
  }

  /** A tombstone names no run, so records go to runs by time: each run sends its summary last. */
  private void check(Summary summary, long summarisedAt) {
    String run = summary.id();
    take(unreadEdges, record -> record.offset() < summary.offsets().get(record.partition()))
        .forEach(this::applyChange);
    var published = take(unreadLabels, record -> record.timestamp() <= summarisedAt);
    published.forEach(record -> applyLabel(record, run));

    List<EdgeChange> cut = List.copyOf(edges);
    Options options = new Options(summary.method(), Effort.LOW, false);
    Solution solution = Solver.solve(Changes.gather(cut, ranking), expected, options);
    expected = solution.labelling();
    List<ClusterEvent> events = new ArrayList<>();
    solution.forEachEvent(run, events::add);

    assertThat(summary.edges()).as("edges of %s", run).isEqualTo(cut.size());
    assertThat(summary.anomalies())
        .as("anomalies of %s", run)
        .isEqualTo(new Summary.Anomalies(0, 0, 0, 0, badRecords.size(), 0, List.of()));
    if (summary.method() == Method.PIVOT) {
      assertThat(Changes.clusters(labels).equals(SequentialPivot.cluster(cut, ranking)))
          .as("%s equals the oracle", run)
          .isTrue();
    }
    assertThat(labels.equals(Changes.labels(expected))).as("%s has the right ids", run).isTrue();
    assertThat(summary.cost()).as("cost of %s", run).isEqualTo(solution.cost());
    assertThat(published.size()).as("labels of %s", run).isEqualTo(summary.labelsChanged());
    assertThat(
            take(unreadEvents, record -> record.timestamp() <= summarisedAt).stream()
                .map(record -> Json.read(record.value(), ClusterEvent.class)))
        .as("events of %s", run)
        .isEqualTo(events);
  }

  private void applyChange(ConsumerRecord<byte[], byte[]> record) {
    if (Arrays.equals(record.value(), Traffic.BAD_RECORD)) {
      badRecords.add(record.partition() + "@" + record.offset());
      return;
    }
    EdgeChange change = Json.read(record.value(), EdgeChange.class);
    boolean clean =
        change.op() == Operation.REMOVE
            ? edges.remove(EdgeChange.add(change.v(), change.u()))
            : edges.add(change);
    assertThat(clean).as("the broker kept the stream whole and in order").isTrue();
  }

  private void applyLabel(ConsumerRecord<byte[], byte[]> record, String run) {
    String vertex = new String(record.key(), UTF_8);
    if (record.value() == null) {
      assertThat(labels.remove(vertex)).as("label of %s before %s", vertex, run).isNotNull();
    } else {
      Label label = Json.read(record.value(), Label.class);
      String previous = labels.put(vertex, label.cluster());
      assertThat(label).isEqualTo(new Label(vertex, label.cluster(), previous, run));
    }
  }
}

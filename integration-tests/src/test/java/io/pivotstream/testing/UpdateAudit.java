package io.pivotstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pivotstream.clustering.Follower;
import io.pivotstream.clustering.Outcome;
import io.pivotstream.clustering.ScoredPairs;
import io.pivotstream.clustering.SummaryFigures;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.rules.RandomRules;
import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.Operation;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Summary;
import io.pivotstream.schemas.Topics;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Replays the topics of a set graph under {@code --continuous}, as a {@code read_committed}
 * consumer sees them. Each summary must be true of the changes below its offsets and of the labels
 * so far, its events must account for every cluster, and its labels must obey the rules that it
 * covers.
 */
public final class UpdateAudit {
  private final LiveGraph graph;
  private final boolean weighted;
  private final List<ConsumerRecord<byte[], byte[]>> unreadEdges;
  private final List<ConsumerRecord<byte[], byte[]>> unreadLabels;
  private final List<ConsumerRecord<byte[], byte[]>> unreadEvents;
  private final List<ConsumerRecord<byte[], byte[]>> ruleRecords;
  private final ScoredPairs pairs = new ScoredPairs();
  private final Follower follower = new Follower();
  private final List<Summary> summaries = new ArrayList<>();
  private long rejects;

  public UpdateAudit(LiveGraph graph, boolean weighted) {
    this.graph = graph;
    this.weighted = weighted;
    unreadEdges = new LinkedList<>(graph.records(graph.topics().edges()));
    unreadLabels = new LinkedList<>(graph.records(graph.topics().labels()));
    unreadEvents = new LinkedList<>(graph.records(graph.topics().events()));
    ruleRecords = graph.records(Topics.rules(graph.name()));
  }

  /** No instance may be writing, and labels must have covered the last change. */
  public List<Summary> check() {
    for (ConsumerRecord<byte[], byte[]> record : graph.records(graph.topics().runs())) {
      Summary summary = Json.read(record.value(), Summary.class);
      assertThat(summary.error()).isNull();
      assertThat(new String(record.key(), UTF_8))
          .isEqualTo(summary.id().startsWith("live-") ? "live" : summary.id());
      check(summary, record.timestamp());
      summaries.add(summary);
    }
    assertThat(summaries).map(Summary::id).doesNotHaveDuplicates();
    assertThat(unreadEdges.size()).as("changes that nothing covers").isZero();
    assertThat(unreadLabels.size()).as("labels of no update").isZero();
    assertThat(unreadEvents.size()).as("events of no update").isZero();
    assertThat(summaries.get(summaries.size() - 1).anomalies().rejectedRecords())
        .isEqualTo(rejects);
    return summaries;
  }

  /** Removes the records that pass the test, and returns them. */
  public static <T> List<T> take(List<T> from, Predicate<T> which) {
    List<T> taken = new ArrayList<>();
    from.removeIf(one -> which.test(one) && taken.add(one));
    return taken;
  }

  /** A tombstone names no update, so records go by time: each sends its summary last. */
  private void check(Summary summary, long summarisedAt) {
    if (!summaries.isEmpty()) {
      summaries
          .get(summaries.size() - 1)
          .offsets()
          .forEach(
              (partition, offset) ->
                  assertThat(summary.offsets().get(partition)).isGreaterThanOrEqualTo(offset));
    }
    take(unreadEdges, record -> record.offset() < summary.offsets().get(record.partition()))
        .forEach(this::apply);
    follower.follow(
        new Written(
            summary,
            take(unreadLabels, record -> record.timestamp() <= summarisedAt),
            take(unreadEvents, record -> record.timestamp() <= summarisedAt)));
    Map<String, String> labels = follower.labels();
    Set<String> vertices = new HashSet<>(pairs.ids());
    for (Rule rule : applied(summary)) {
      String cluster = labels.get(rule.u());
      boolean same = rule.type() == Rule.Type.SAME;
      assertThat(cluster != null && cluster.equals(labels.get(rule.v())))
          .as("%s in %s", rule, summary.id())
          .isEqualTo(same);
      vertices.addAll(same ? List.of(rule.u(), rule.v()) : List.of());
    }
    assertThat(labels.keySet().equals(vertices)).as("vertices of %s", summary.id()).isTrue();
    assertThat(summary.vertices()).isEqualTo(vertices.size());
    assertThat(summary.edges()).as("edges of %s", summary.id()).isEqualTo(pairs.scores().size());
    long cost = Changes.cost(pairs.unscored(0), Changes.clusters(labels));
    assertThat(summary.cost().lowerBound()).isLessThanOrEqualTo(cost);
    if (summary.cost().exact()) {
      assertThat(summary.cost().value()).as("cost of %s", summary.id()).isEqualTo(cost);
    }
    Summary.Objective objective = summary.objective();
    if (objective != null && objective.exact()) {
      double value =
          pairs.objective(labels, new Prices(objective.threshold(), objective.missing()));
      assertThat(objective.value()).isCloseTo(value, within(1e-4));
      assertThat(objective.lowerBound()).isLessThanOrEqualTo(value + 1e-4);
    }
  }

  private Collection<Rule> applied(Summary summary) {
    Map<String, Rule> rules = new LinkedHashMap<>();
    for (ConsumerRecord<byte[], byte[]> record : ruleRecords) {
      if (summary.rules() != null && record.offset() < summary.rules().offset()) {
        String id = new String(record.key(), UTF_8);
        rules.remove(id);
        if (record.value() != null) {
          rules.put(id, Json.read(record.value(), Rule.class));
        }
      }
    }
    return RandomRules.applied(rules).values();
  }

  private void apply(ConsumerRecord<byte[], byte[]> record) {
    EdgeChange change;
    try {
      change = Json.read(record.value(), EdgeChange.class);
    } catch (SerializationException bad) {
      rejects++;
      return;
    }
    if (change.op() == Operation.REMOVE) {
      pairs.scores().remove(Stream.of(change.u(), change.v()).sorted().toList());
    } else {
      pairs.put(
          change.u(),
          change.v(),
          weighted && change.score() != null ? (int) Math.round(1000 * change.score()) : 1000);
    }
  }

  private record Written(
      Summary summary,
      List<ConsumerRecord<byte[], byte[]>> labels,
      List<ConsumerRecord<byte[], byte[]>> events)
      implements Outcome {
    @Override
    public SummaryFigures figures() {
      return new SummaryFigures(
          summary.vertices(),
          summary.edges(),
          summary.clusters(),
          summary.labelsChanged(),
          summary.cost(),
          null,
          0,
          0,
          null);
    }

    @Override
    public void forEachChange(String unused, BiConsumer<String, Label> sink) {
      for (ConsumerRecord<byte[], byte[]> record : labels) {
        Label label = record.value() == null ? null : Json.read(record.value(), Label.class);
        assertThat(label == null ? summary.id() : label.run()).isEqualTo(summary.id());
        sink.accept(new String(record.key(), UTF_8), label);
      }
    }

    @Override
    public void forEachEvent(String unused, Consumer<ClusterEvent> sink) {
      events.forEach(record -> sink.accept(Json.read(record.value(), ClusterEvent.class)));
    }
  }
}

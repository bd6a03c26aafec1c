package io.pivotstream.service.internals.setup;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.client.internals.TopicOffsets;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.sketch.Budget;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.InternalNames;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;

/** Chooses the settings of a graph that has no state yet: those given, or else the defaults. */
final class NewGraph {
  private NewGraph() {}

  /** The record to store for it. Its edges topic must exist. */
  static StoredGraph of(GraphTopics topics, Admin admin, Revision.Origin origin) {
    ServiceConfig config = topics.config();
    InternalNames names = topics.names();
    EdgeSemantics semantics = semanticsFor(config);
    ScorePolicy scores = scoresFor(config);
    TopicDescription edges = GraphAdmin.describe(admin, config.topics().edges());
    Map<Integer, Long> starts = new TreeMap<>();
    TopicOffsets.of(admin, edges, OffsetSpec.earliest())
        .forEach((partition, start) -> starts.put(partition.partition(), start));
    boolean edgeLog = semantics != EdgeSemantics.COUNTED;
    Revision revision =
        Revision.first(origin, config, Revision.topicIds(admin, names.changelogs(semantics)));
    return new StoredGraph(
        StoredGraph.formatFor(scores, edgeLog, revision),
        UUID.randomUUID().toString(),
        names.applicationId(),
        edges.name(),
        edges.topicId().toString(),
        requireNonNullElse(config.seed(), new SecureRandom().nextLong() >>> 11),
        requireNonNullElse(config.budget(), Budget.DEFAULT).toString(),
        requireNonNullElse(config.trials(), 1),
        semantics,
        topics.partitions(),
        edges.partitions().size(),
        List.copyOf(starts.values()),
        scores.readsScores() ? scores : null,
        edgeLog ? true : null,
        revision);
  }

  /**
   * By default, captured rows are keyed. A matcher scores a pair again and again, which needs a
   * set.
   */
  static EdgeSemantics semanticsFor(ServiceConfig config) {
    if (config.input() == InputFormat.DEBEZIUM) {
      return requireNonNullElse(config.edges(), EdgeSemantics.KEYED);
    }
    boolean weighted = Boolean.TRUE.equals(config.weighted());
    return requireNonNullElse(config.edges(), weighted ? EdgeSemantics.SET : EdgeSemantics.COUNTED);
  }

  /** What a graph that was created with this config would make of scores. */
  static ScorePolicy scoresFor(ServiceConfig config) {
    boolean weighted = Boolean.TRUE.equals(config.weighted());
    return new ScorePolicy(weighted, config.minScore(), config.scoreRange());
  }
}

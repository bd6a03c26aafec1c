package io.pivotstream.service.internals.setup;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.registry.RegistryClient;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.InputSettings;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.publish.ResultEncoder;
import io.pivotstream.schemas.Json;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.service.TopicRole;
import io.pivotstream.sketch.Budget;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.GraphSettings;
import io.pivotstream.topology.InternalNames;
import io.pivotstream.topology.format.Format;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * A graph's settings, as a JSON record in the {@link SettingsTopic}. The first release ignores the
 * fields that it does not know, so a graph that it must not open needs a higher format.
 *
 * @param id tells this graph's local state from that of an earlier graph of the same name
 * @param edgesTopicId Kafka's id for the topic, which changes if the topic is created again
 * @param firstOffsets where each partition of the edges topic began when the graph was created
 * @param scores null if the graph ignores them
 * @param edgeLog true if the routers keep their edges in a log; null if they keep none, or keep a
 *     set as the first release does
 * @param revision null in a record of the first release
 */
public record StoredGraph(
    int format,
    String id,
    String applicationId,
    String edgesTopic,
    String edgesTopicId,
    long seed,
    String budget,
    int trials,
    EdgeSemantics edges,
    int partitions,
    int routers,
    List<Long> firstOffsets,
    @Nullable ScorePolicy scores,
    @Nullable Boolean edgeLog,
    @Nullable Revision revision) {
  private static final int PLAIN_FORMAT = 1;

  /** The format of a graph that reads scores, whose input the first release would misread. */
  private static final int SCORED_FORMAT = 2;

  /** That of a graph with a log of edges, or whose revision needs it. */
  private static final int SOURCES_FORMAT = 3;

  public StoredGraph {
    if (routers < 1 || firstOffsets.size() != routers) {
      throw new IllegalArgumentException("Each router needs a first offset.");
    }
  }

  /** Read by itself first, since a newer format may give the other fields new shapes. */
  record Version(int format) {}

  public static StoredGraph read(byte[] json) {
    String what = "the graph's settings";
    try {
      Format.check(Json.read(json, Version.class).format(), SOURCES_FORMAT, what);
      return Json.read(json, StoredGraph.class);
    } catch (SerializationException e) {
      throw Format.damaged(what);
    }
  }

  /** The lowest format that keeps out the releases which would misread such a graph. */
  static int formatFor(ScorePolicy scores, boolean edgeLog, Revision revision) {
    if (edgeLog || revision.needsSourcesFormat()) {
      return SOURCES_FORMAT;
    }
    return scores.readsScores() ? SCORED_FORMAT : PLAIN_FORMAT;
  }

  public ScorePolicy scorePolicy() {
    return requireNonNullElse(scores, ScorePolicy.IGNORE);
  }

  /** The names that the graph is known to have for its public topics. */
  public Map<TopicRole, String> topicNames() {
    Map<TopicRole, String> names = new EnumMap<>(Map.of(TopicRole.EDGES, edgesTopic));
    for (TopicRole role : TopicRole.values()) {
      Optional.ofNullable(latest().topics().get(role.key())).ifPresent(one -> names.put(role, one));
    }
    return names;
  }

  GraphSettings settings() {
    return new GraphSettings(
        seed,
        Budget.parse(budget),
        trials,
        edges,
        partitions,
        routers,
        scorePolicy(),
        isRecordPerEdge());
  }

  /**
   * How the graph reads its records under this config, which has the graph's settings filled in.
   */
  public InputSettings input(ServiceConfig config) {
    // Such a graph is from before Connect's schemas were read, and may have Base64 for vertex ids.
    boolean keepsBase64 = isRecordPerEdge() && config.input() == InputFormat.DEBEZIUM;
    return new InputSettings(config.input(), config.columns(), keepsBase64);
  }

  /** Those that edge messages need in order to be read by this graph. */
  public List<String> columns() {
    return requireNonNullElse(latest().columns(), InputSettings.USUAL_COLUMNS);
  }

  private boolean isRecordPerEdge() {
    return edges == EdgeSemantics.SET && edgeLog == null;
  }

  GraphAdmin graphAdmin(ServiceConfig config, Admin admin) {
    String registry = config.schemaRegistry();
    return new GraphAdmin(
        config.kafka(),
        admin,
        config.topics(),
        names(config),
        settings(),
        edgesTopicId,
        changelogIds(),
        new ResultEncoder(
            config.output(),
            config.topics(),
            registry == null ? null : new RegistryClient(registry, config.kafka())));
  }

  InternalNames names(ServiceConfig config) {
    return new InternalNames(config.graph(), applicationId);
  }

  /**
   * Kafka's id for each changelog, by its name. Empty while only the first release has opened the
   * graph.
   */
  Map<String, String> changelogIds() {
    return latest().changelogIds();
  }

  boolean knowsItsInput() {
    return latest().input() == InputFormat.JSON || latest().columns() != null;
  }

  public Revision latest() {
    return requireNonNullElse(revision, Revision.NONE);
  }

  /** The record to add, unless this one holds the config's settings already. */
  Optional<StoredGraph> revisedFor(ServiceConfig config, Admin admin) {
    Map<String, String> ids =
        changelogIds().isEmpty()
            ? Revision.topicIds(admin, names(config).changelogs(edges))
            : changelogIds();
    return latest().next(config, ids).map(this::with);
  }

  private StoredGraph with(Revision next) {
    return new StoredGraph(
        next.needsSourcesFormat() ? SOURCES_FORMAT : format,
        id,
        applicationId,
        edgesTopic,
        edgesTopicId,
        seed,
        budget,
        trials,
        edges,
        partitions,
        routers,
        firstOffsets,
        scores,
        edgeLog,
        next);
  }

  /** Another id has other changelogs and offsets, so not even a reset changes it. */
  void checkApplicationId(InternalNames given) {
    if (!applicationId.equals(given.applicationId())) {
      throw new RefusedException(
          ("Graph \"%s\" was created with application.id %s, not %s. Use %s, or start a new graph"
                  + " with --graph.")
              .formatted(given.graph(), applicationId, given.applicationId(), applicationId));
    }
  }
}

package io.pivotstream.service.internals.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicOffsets;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.client.internals.TopicWriter;
import io.pivotstream.client.internals.registry.RegistryClient;
import io.pivotstream.client.internals.registry.RegistryUrls;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.InputSettings;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.publish.ResultEncoder;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.service.TopicRole;
import io.pivotstream.sketch.Budget;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.GraphSettings;
import io.pivotstream.topology.InternalNames;
import io.pivotstream.topology.format.Format;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * A JSON record in the settings topic.
 *
 * <p>If instances race to create a graph, the first record counts. A change adds a whole copy with
 * the next {@link Revision}, and of those too the first counts. The first release parses every
 * record, ignores the revision and uses the first, so a graph that it must not open needs a higher
 * format.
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

  /** That of a graph with a log of edges, or with settings that {@link Revision#isNew} names. */
  private static final int SOURCES_FORMAT = 3;

  public StoredGraph {
    if (routers < 1 || firstOffsets.size() != routers) {
      throw new IllegalArgumentException("Each router needs a first offset.");
    }
  }

  /** How the graph's present state began. */
  public enum Origin {
    /**
     * Under the first release, which checked few topics. It may have run for long on unfit ones.
     */
    ADOPTED,
    CREATED,
    RESET
  }

  /**
   * What can change or be learnt while the state stays. What is absent is not known yet.
   *
   * @param columns null for an edge message's own
   * @param schemaRegistry without credentials
   * @param output null for JSON
   * @param topics the names of the public topics but the edges topic, by {@link TopicRole#key}
   * @param changelogIds Kafka's id for each changelog, by its name
   */
  public record Revision(
      int number,
      Origin origin,
      @Nullable InputFormat input,
      @Nullable List<String> columns,
      @Nullable String schemaRegistry,
      @Nullable OutputFormat output,
      Map<String, String> topics,
      Map<String, String> changelogIds) {
    private static final Revision NONE =
        new Revision(0, Origin.ADOPTED, null, null, null, null, Map.of(), Map.of());

    public Revision {
      topics = new TreeMap<>(topics);
      changelogIds = new TreeMap<>(changelogIds);
    }

    /** Takes only what the config was given, so that a forgotten option is not set in stone. */
    private Revision with(
        int number, Origin origin, ServiceConfig config, Map<String, String> ids) {
      Map<String, String> topics = new TreeMap<>(this.topics);
      for (TopicRole role : TopicRole.values()) {
        String name = config.givenTopic(role);
        if (name != null && role != TopicRole.EDGES) {
          topics.put(role.key(), name);
        }
      }
      boolean usual =
          config.input() == InputFormat.JSON
              && config.columns().equals(InputSettings.USUAL_COLUMNS);
      return new Revision(
          number,
          origin,
          config.givenInput(),
          usual ? null : config.givenColumns(),
          registryOf(config),
          config.output() == OutputFormat.JSON ? null : config.output(),
          topics,
          ids);
    }

    /** Whether an instance that ignored part of this would misread input or miswrite output. */
    private boolean isNew() {
      return schemaRegistry != null
          || output != null
          || (columns != null && input != InputFormat.DEBEZIUM);
    }
  }

  /** Read by itself first, since a newer format may give the other fields new shapes. */
  record Version(int format) {}

  /** A graph with no state yet, and the defaults for the fixed settings that are not given. */
  static StoredGraph create(GraphTopics topics, Admin admin, Origin origin) {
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
        Revision.NONE.with(0, origin, config, topicIds(admin, names.changelogs(semantics)));
    int format = scores.readsScores() ? SCORED_FORMAT : PLAIN_FORMAT;
    return new StoredGraph(
        edgeLog || revision.isNew() ? SOURCES_FORMAT : format,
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

  /** The registry as it is stored and shown. */
  static @Nullable String registryOf(ServiceConfig config) {
    String url = config.schemaRegistry();
    return url == null ? null : RegistryUrls.parse(url).toString();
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
  private static ScorePolicy scoresFor(ServiceConfig config) {
    boolean weighted = Boolean.TRUE.equals(config.weighted());
    return new ScorePolicy(weighted, config.minScore(), config.scoreRange());
  }

  /** Refuses settings that need another. The config has the graph's filled in. */
  static void checkComplete(ServiceConfig config) {
    if (config.output() == OutputFormat.AVRO && config.schemaRegistry() == null) {
      throw new RefusedException(
          "--output avro needs a registry for its schemas. Add --schema-registry.");
    }
    boolean read = scoresFor(config).readsScores();
    if (!read && config.scoreRange() != null) {
      throw new RefusedException("--score-range is for a graph that reads scores. Add --weighted.");
    }
    if (read && config.input() == InputFormat.DEBEZIUM && config.columns().size() < 3) {
      throw new RefusedException(
          "This graph reads scores, which a Debezium row has in a column. Name it third in --columns,"
              + " as in left_id,right_id,score.");
    }
  }

  public ScorePolicy scorePolicy() {
    return requireNonNullElse(scores, ScorePolicy.IGNORE);
  }

  private static Map<String, String> topicIds(Admin admin, List<String> topics) {
    Map<String, String> ids = new TreeMap<>();
    TopicCreator.describe(admin, topics)
        .forEach((name, topic) -> ids.put(name, topic.topicId().toString()));
    return ids;
  }

  /** The graph's record, unless no instance has served it yet. */
  public static Optional<StoredGraph> find(KafkaSettings kafka, Admin admin, InternalNames names) {
    // All are read, so that a later release can shut this one out by adding a record.
    return readAll(kafka, admin, names.settings()).stream()
        .reduce((current, next) -> next.revises(current) ? next : current);
  }

  /** Every record of a topic, which need not exist. */
  static List<StoredGraph> readAll(KafkaSettings kafka, Admin admin, String topic) {
    List<byte[]> values = new ArrayList<>();
    if (TopicCreator.describe(admin, topic).isPresent()) {
      TopicReader.readToEnd(
          kafka, topic, record -> Optional.ofNullable(record.value()).ifPresent(values::add));
    }
    return values.stream().map(StoredGraph::read).toList();
  }

  public static StoredGraph read(byte[] json) {
    String what = "the graph's settings";
    try {
      Format.check(Json.read(json, Version.class).format(), SOURCES_FORMAT, what);
      return Json.read(json, StoredGraph.class);
    } catch (SerializationException e) {
      throw Format.damaged(what);
    }
  }

  /** Each record has a key of its own, so that compaction keeps the first. */
  void write(KafkaSettings kafka, String topic) {
    byte[] key = UUID.randomUUID().toString().getBytes(UTF_8);
    TopicWriter.write(kafka, new ProducerRecord<>(topic, 0, key, Json.write(this)));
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
    Revision now = latest();
    Map<String, String> ids =
        changelogIds().isEmpty()
            ? topicIds(admin, names(config).changelogs(edges))
            : changelogIds();
    if (now.equals(now.with(now.number(), now.origin(), config, ids))) {
      return Optional.empty();
    }
    Revision next = now.with(now.number() + 1, now.origin(), config, ids);
    return Optional.of(
        new StoredGraph(
            next.isNew() ? SOURCES_FORMAT : format,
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
            next));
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

  private boolean revises(StoredGraph current) {
    return id.equals(current.id) && latest().number() > current.latest().number();
  }
}

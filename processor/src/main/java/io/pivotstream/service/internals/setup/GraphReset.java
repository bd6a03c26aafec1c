package io.pivotstream.service.internals.setup;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicCheck;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicOffsets;
import io.pivotstream.client.internals.TopicSpec;
import io.pivotstream.input.InputFormat;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.publish.PreviousRunRepair;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.service.TopicRole;
import io.pivotstream.service.internals.setup.Revision.Origin;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.InternalNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.jspecify.annotations.Nullable;

/**
 * Empties a stopped graph's state, so that its next start reads the edges topic again. The public
 * topics and the memory stay, so the next run publishes only what differs.
 *
 * <p>The settings topic goes first and is written last, and no instance opens the graph in between.
 * It must be replaced, since its first record names the graph's local state. Meanwhile the reset
 * topic holds the settings, for a second attempt to find.
 */
public final class GraphReset {
  private final Admin admin;
  private final TopicCreator creator;
  private final InternalNames names;
  private final GraphTopics topics;
  private final List<String> topicsToDelete;
  private final List<String> changes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable String loss;

  /**
   * Works out what to do, and changes nothing. Settings that the config gives replace the graph's.
   *
   * @throws RefusedException if there is no such graph, or an instance serves it
   */
  public GraphReset(ServiceConfig given, Admin admin) {
    this.admin = admin;
    this.creator = new TopicCreator(admin, given.replicationFactor());
    InternalNames usual = GraphTopics.namesFor(given);
    Optional<StoredGraph> intact = SettingsTopic.find(given.kafka(), admin, usual);
    StoredGraph old = intact.or(() -> interrupted(given, usual)).orElse(null);
    if (old != null && !usual.equals(InternalNames.of(given.graph()))) {
      old.checkApplicationId(usual);
    }
    this.names = old == null ? usual : new InternalNames(given.graph(), old.applicationId());
    List<String> state = new ArrayList<>(List.of(names.settings(), names.barriers()));
    state.add(names.halfEdges());
    state.addAll(names.changelogs(EdgeSemantics.SET));
    this.topicsToDelete = state.stream().filter(this::exists).toList();

    ServiceConfig config =
        old == null ? withoutSettings(given) : StoredSetting.fill(fitting(given, old), old);
    StoredSetting.checkComplete(config);
    requireStopped();
    if (old != null) {
      changes.addAll(StoredSetting.changes(config, old));
      if (Boolean.TRUE.equals(given.weighted())
          && given.edges() == null
          && old.edges() == EdgeSemantics.COUNTED) {
        warnings.add(
            "The graph stays counted, so a pair's new score does not replace its old one. For that, add"
                + " --edges set.");
      }
    }
    TopicDescription edges = TopicCreator.describe(admin, config.topics().edges()).orElse(null);
    if (edges != null && (old == null || !old.knowsItsInput())) {
      config = InputSample.confirm(config);
    }
    this.topics =
        edges == null && old != null && given.partitions() == null
            ? new GraphTopics(config, names, old.routers(), old.partitions())
            : GraphTopics.fitting(config, names, creator);
    List<TopicSpec> kept =
        topics.needed().stream().filter(one -> !state.contains(one.name())).toList();
    warnings.addAll(TopicCheck.run(admin, kept, TopicCheck.OnRisk.REFUSE));
    checkEdgesTopic(edges, intact.orElse(null));
  }

  /** The topics that {@link #run} deletes, with all that they hold. */
  public List<String> topicsToDelete() {
    return topicsToDelete;
  }

  /** The consumer group, which is rewound on the edges topic and on those deleted, and no other. */
  public String group() {
    return names.applicationId();
  }

  public String edgesTopic() {
    return topics.config().topics().edges();
  }

  /** A sentence for each setting that changes. */
  public List<String> changes() {
    return List.copyOf(changes);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Says so if the state is the only copy of changes that retention has deleted. */
  public Optional<String> loss() {
    return Optional.ofNullable(loss);
  }

  /** Returns the options that describe the graph now. After a failure, reset the graph again. */
  public String run() {
    requireStopped();
    ServiceConfig config = topics.config();
    List<TopicSpec> specs = withTheirConfigs(topics.needed());
    creator.ensure(specs.stream().filter(spec -> spec.name().equals(edgesTopic())).toList());
    creator.ensure(List.of(TopicSpec.of(names.reset(), TopicSpec.Kind.STATE, 1)));
    StoredGraph planned = NewGraph.of(topics, admin, Origin.RESET);
    SettingsTopic.append(config.kafka(), names.reset(), planned);
    GraphAdmin graphAdmin = planned.graphAdmin(config, admin);
    // The same offsets again: Kafka refuses that while a group of any protocol has members.
    setOffsets(graphAdmin, someOf(graphAdmin.committedOffsets()));

    topicsToDelete.forEach(creator::delete);
    creator.ensure(specs);
    // An operator that guards the topics may have put them back as they were.
    TopicCheck.run(admin, specs, TopicCheck.OnRisk.REFUSE);
    PreviousRunRepair.run(graphAdmin);
    GraphTopics seeded = GraphTopics.of(StoredSetting.fill(config, planned), planned);
    StoredGraph fresh = NewGraph.of(seeded, admin, Origin.RESET);
    Map<TopicPartition, Long> starts = new HashMap<>();
    for (String topic : inputs()) {
      starts.putAll(graphAdmin.startOffsets(topic));
    }
    setOffsets(graphAdmin, starts);
    SettingsTopic.append(config.kafka(), names.settings(), fresh);
    creator.delete(names.reset());
    return StoredSetting.describe(config.graph(), fresh);
  }

  private Optional<StoredGraph> interrupted(ServiceConfig given, InternalNames usual) {
    return SettingsTopic.readAll(given.kafka(), admin, usual.reset()).stream()
        .reduce((earlier, later) -> later);
  }

  /** Debezium input cannot be counted, so a graph that takes it up gets that input's default. */
  private static ServiceConfig fitting(ServiceConfig given, StoredGraph old) {
    return given.givenInput() == InputFormat.DEBEZIUM
            && given.edges() == null
            && old.edges() == EdgeSemantics.COUNTED
        ? given.toBuilder().edges(EdgeSemantics.KEYED).build()
        : given;
  }

  /** The options stand in for lost settings, and the topics that are left tell a little. */
  private ServiceConfig withoutSettings(ServiceConfig given) {
    if (topicsToDelete.isEmpty() && !exists(names.memory())) {
      throw new RefusedException(
          "There is no graph \"%s\" at %s. Check --graph.".formatted(given.graph(), given.kafka()));
    }
    if (given.givenTopic(TopicRole.EDGES) == null && !exists(given.topics().edges())) {
      throw new RefusedException(
          "The settings of graph \"%s\" are lost, and there is no \"%s\". Give --edges-topic."
              .formatted(given.graph(), given.topics().edges()));
    }
    warnings.add(
        ("The graph's settings are lost, so it gets the options given here and defaults for the"
                + " rest. Give those that it had, and its application.id if that was not %s.")
            .formatted(names.applicationId()));
    // Debezium input is keyed by default, which has that changelog too.
    return given.edges() == null
            && given.input() != InputFormat.DEBEZIUM
            && exists(names.edgesChangelog())
        ? given.toBuilder().edges(EdgeSemantics.SET).build()
        : given;
  }

  private void checkEdgesTopic(@Nullable TopicDescription edges, @Nullable StoredGraph old) {
    String topic = "Topic \"" + edgesTopic() + "\"";
    if (edges == null) {
      warnings.add(topic + " does not exist, so the graph starts empty. Send all edges again.");
      return;
    }
    Map<TopicPartition, Long> starts = TopicOffsets.of(admin, edges, OffsetSpec.earliest());
    long gone = starts.values().stream().mapToLong(Long::longValue).sum();
    if (old != null && old.edgesTopicId().equals(edges.topicId().toString())) {
      long since = gone - old.firstOffsets().stream().mapToLong(Long::longValue).sum();
      if (since > 0) {
        loss =
            "%s has lost its oldest records (%,d offsets), and the rebuilt graph would lack them."
                .formatted(topic, since);
        return;
      }
      Map<TopicPartition, Long> read = old.graphAdmin(topics.config(), admin).committedOffsets();
      if (TopicOffsets.of(admin, edges, OffsetSpec.latest()).entrySet().stream()
          .anyMatch(end -> end.getValue() < read.getOrDefault(end.getKey(), 0L))) {
        warnings.add(topic + " has lost its newest records. Send those changes again.");
      }
    } else if (old != null && old.edgesTopic().equals(edges.name())) {
      warnings.add(topic + " was created again, so the graph gets only what it holds now.");
    }
    if (gone > 0) {
      warnings.add(topic + " has lost its oldest records, and the graph goes without them.");
    }
  }

  /** Whatever was set on a topic, such as min.insync.replicas, is set on its replacement. */
  private List<TopicSpec> withTheirConfigs(List<TopicSpec> specs) {
    Map<String, Config> configs = TopicCheck.configs(admin, Set.copyOf(topicsToDelete));
    Map<String, TopicDescription> found = TopicCreator.describe(admin, topicsToDelete);
    List<TopicSpec> carried = new ArrayList<>();
    for (TopicSpec spec : specs) {
      Map<String, String> own = new HashMap<>();
      for (ConfigEntry entry : configs.getOrDefault(spec.name(), new Config(List.of())).entries()) {
        if (entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG
            && entry.value() != null) {
          own.put(entry.name(), entry.value());
        }
      }
      // Only what merely tunes a topic may be dropped if the cluster now forbids it.
      Map<String, String> tuning = new HashMap<>(own);
      tuning.keySet().retainAll(spec.advised().keySet());
      own.keySet().removeAll(tuning.keySet());
      own.keySet().removeAll(spec.required().keySet());
      TopicDescription old = found.get(spec.name());
      int replicas = old == null ? 0 : old.partitions().get(0).replicas().size();
      boolean chosen = spec.replicas() != null || topics.config().replicationFactor() != null;
      TopicSpec kept = spec.requiring(own).advising(tuning);
      carried.add(
          chosen || replicas <= TopicCreator.DEFAULT_REPLICAS ? kept : kept.withReplicas(replicas));
    }
    return carried;
  }

  private List<String> inputs() {
    return List.of(edgesTopic(), names.barriers(), names.halfEdges());
  }

  /** A few that can be committed, whatever has become of the topics. */
  private Map<TopicPartition, Long> someOf(Map<TopicPartition, Long> offsets) {
    offsets.keySet().removeIf(partition -> !inputs().contains(partition.topic()));
    offsets.keySet().removeIf(partition -> partition.partition() > 0 || !exists(partition.topic()));
    return offsets;
  }

  private void setOffsets(GraphAdmin graphAdmin, Map<TopicPartition, Long> offsets) {
    Map<TopicPartition, OffsetAndMetadata> commits = new HashMap<>();
    offsets.forEach((partition, offset) -> commits.put(partition, new OffsetAndMetadata(offset)));
    if (!commits.isEmpty() && !new InputOffsets(graphAdmin).commit(commits)) {
      throw stillServed();
    }
  }

  private void requireStopped() {
    var call = admin.describeConsumerGroups(List.of(group())).all();
    try {
      if (KafkaFailures.await("describe group \"" + group() + "\"", call).values().stream()
          .anyMatch(found -> !found.members().isEmpty())) {
        throw stillServed();
      }
    } catch (UnavailableException e) {
      if (!(KafkaFailures.rootOf(e) instanceof GroupIdNotFoundException)) {
        throw e;
      }
    }
  }

  private RefusedException stillServed() {
    return new RefusedException(
        ("Graph \"%s\" is being served: group \"%s\" has members. Stop every instance, and reset"
                + " then. One that was killed counts until its session.timeout.ms has passed.")
            .formatted(names.graph(), group()));
  }

  private boolean exists(String topic) {
    return creator.partitions(topic).isPresent();
  }
}

package io.pivotstream.service.internals.setup;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicCheck;
import io.pivotstream.client.internals.TopicCheck.OnRisk;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicOffsets;
import io.pivotstream.client.internals.TopicSpec;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.service.TopicRole;
import io.pivotstream.service.internals.setup.Revision.Origin;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.InternalNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens a graph in Kafka, or creates it. Whatever would harm an existing graph is refused before
 * anything is written. Any number of instances may do this at once.
 */
public final class GraphSetup {
  private static final Logger LOG = LoggerFactory.getLogger(GraphSetup.class);

  /**
   * A graph that is ready to be served.
   *
   * @param config the one that was given, with the graph's value for each setting that it left out
   * @param replicationFactor for the topics that Streams creates for an application's own stores
   * @param offsetsSet whether the application has an offset on every input partition
   */
  public record Opened(
      GraphAdmin graphAdmin,
      ServiceConfig config,
      StoredGraph stored,
      int replicationFactor,
      boolean offsetsSet) {
    public String graphId() {
      return stored.id();
    }
  }

  private final ServiceConfig given;
  private final Admin admin;
  private final TopicCreator creator;
  private final InternalNames names;

  public GraphSetup(ServiceConfig given, Admin admin) {
    this.given = given;
    this.admin = admin;
    this.creator = new TopicCreator(admin, given.replicationFactor());
    this.names = GraphTopics.namesFor(given);
  }

  public Opened open() {
    return open(readSettings().orElseGet(this::create));
  }

  private Opened open(StoredGraph stored) {
    stored.checkApplicationId(names);
    StoredSetting.check(given, stored);
    ServiceConfig config = StoredSetting.fill(given, stored);
    StoredSetting.checkComplete(config);
    GraphAdmin graphAdmin = stored.graphAdmin(config, admin);
    graphAdmin.checkTopics();
    if (stored.changelogIds().isEmpty()) {
      checkUnidentifiedChangelogs(graphAdmin);
    }
    // Debezium input cannot be counted, so the input of a counted graph is not in doubt.
    if (stored.edges() != EdgeSemantics.COUNTED && !stored.knowsItsInput()) {
      config = InputSample.confirm(config);
    }
    List<TopicSpec> topics = GraphTopics.of(config, stored).needed();
    OnRisk onRisk = stored.latest().origin() == Origin.ADOPTED ? OnRisk.WARN : OnRisk.REFUSE;
    List<String> warnings = TopicCheck.run(admin, topics, onRisk);
    warnOfForgottenNames(config);
    creator.ensure(topics);

    Optional<StoredGraph> revised = stored.revisedFor(config, admin);
    if (revised.isPresent()) {
      StoredSetting.changes(config, stored).forEach(change -> LOG.info("{}", change));
      SettingsTopic.append(given.kafka(), names.settings(), revised.get());
      return open(readSettings().orElseThrow()); // Another instance's revision may have come first.
    }
    ensureRulesTopic(GraphTopics.of(config, stored).rules(), onRisk);
    warnings.forEach(warning -> LOG.warn("{}", warning));
    boolean offsetsSet = new InputOffsets(graphAdmin).resume(stored.firstOffsets());
    return new Opened(graphAdmin, config, stored, replicationFactor(topics), offsetsSet);
  }

  private StoredGraph create() {
    List<String> stateful = new ArrayList<>(names.changelogs(EdgeSemantics.SET));
    stateful.addAll(List.of(names.memory(), names.halfEdges()));
    boolean resetting = isResetting();
    if (resetting
        || TopicCreator.describe(admin, stateful).values().stream().anyMatch(this::used)) {
      // Read again, because a racing instance writes the settings before it writes any state.
      return readSettings().orElseThrow(() -> settingsLost(resetting));
    }
    ServiceConfig config =
        given.toBuilder()
            .topics(given.topics())
            .input(given.input())
            .columns(given.columns())
            .build();
    StoredSetting.checkComplete(config);
    List<TopicSpec> wanted = GraphTopics.fitting(config, names, creator).needed();
    TopicCheck.run(admin, wanted, OnRisk.REFUSE);
    creator.ensure(wanted);
    // A racing instance with other settings may have made some of them.
    GraphTopics made = GraphTopics.fitting(config, names, creator);
    TopicCheck.run(admin, made.needed(), OnRisk.REFUSE);

    StoredGraph proposed = NewGraph.of(made, admin, Origin.CREATED);
    if (proposed.firstOffsets().stream().anyMatch(start -> start > 0)) {
      LOG.warn(
          "Topic \"{}\" has lost its oldest records. The new graph goes without them.",
          proposed.edgesTopic());
    }
    if (!new InputOffsets(proposed.graphAdmin(config, admin)).rewind()) {
      return readSettings().orElseThrow(this::groupInUse);
    }
    SettingsTopic.append(given.kafka(), names.settings(), proposed);
    return readSettings().orElseThrow();
  }

  /** Checks or creates the rules topic, and goes on without it where this user may do neither. */
  private void ensureRulesTopic(TopicSpec rules, OnRisk onRisk) {
    try {
      creator.ensure(List.of(rules));
    } catch (RefusedException e) {
      LOG.warn(
          "The graph takes no rules until it has the topic \"{}\". {}",
          rules.name(),
          e.getMessage());
      return;
    }
    TopicCheck.run(admin, List.of(rules), onRisk).forEach(warning -> LOG.warn("{}", warning));
  }

  private boolean isResetting() {
    try {
      return TopicCreator.describe(admin, names.reset()).filter(this::used).isPresent();
    } catch (RefusedException notForThisUser) {
      return false;
    }
  }

  /** For a graph that has no ids of its changelogs stored, and would take on any that it finds. */
  private void checkUnidentifiedChangelogs(GraphAdmin graphAdmin) {
    // Progress first: whoever has made any had every changelog by then.
    boolean hasRun = TopicCreator.describe(admin, names.memory()).filter(this::used).isPresent();
    if (!hasRun && !new InputOffsets(graphAdmin).haveAdvanced()) {
      return;
    }
    List<String> changelogs = names.changelogs(graphAdmin.settings().edges());
    Map<String, TopicDescription> found = TopicCreator.describe(admin, changelogs);
    for (String changelog : changelogs) {
      TopicDescription topic = found.get(changelog);
      // A run writes to every store but the set of edges.
      boolean mustBeUsed = hasRun && !changelog.equals(names.edgesChangelog());
      if (topic == null || (mustBeUsed && !used(topic))) {
        throw graphAdmin.changelogDeleted(changelog);
      }
    }
  }

  /** Only a graph from before names were stored can lack one, and it made all of its topics. */
  private void warnOfForgottenNames(ServiceConfig config) {
    for (TopicRole role : TopicRole.values()) {
      String name = role.in(config.topics());
      if (config.givenTopic(role) == null && creator.partitions(name).isEmpty()) {
        LOG.warn(
            "Creating \"{}\". If the graph has used another topic, start again with {}, which is"
                + " then stored.",
            name,
            role.option());
      }
    }
  }

  /** Also warns of topics that were created while the cluster was smaller. */
  private int replicationFactor(List<TopicSpec> topics) {
    Integer chosen = given.replicationFactor();
    if (chosen != null) {
      return chosen;
    }
    int brokers = KafkaFailures.await("list the brokers", admin.describeCluster().nodes()).size();
    int usual = Math.min(TopicCreator.DEFAULT_REPLICAS, brokers);
    List<String> ours =
        topics.stream().filter(spec -> spec.replicas() == null).map(TopicSpec::name).toList();
    List<String> few =
        TopicCreator.describe(admin, ours).values().stream()
            .filter(topic -> replicas(topic) < usual)
            .map(TopicDescription::name)
            .sorted()
            .toList();
    if (!few.isEmpty()) {
      LOG.warn(
          "Topics {} have fewer than {} replicas. Add some with kafka-reassign-partitions.sh, or"
              + " give --replication-factor if that is meant.",
          few,
          usual);
    }
    // The settings topic has replicas on brokers that are down, too.
    return Math.max(usual, replicas(GraphAdmin.describe(admin, names.settings())));
  }

  private static int replicas(TopicDescription topic) {
    return topic.partitions().get(0).replicas().size();
  }

  /** Whether anything was ever written to it. */
  private boolean used(TopicDescription topic) {
    return TopicOffsets.of(admin, topic, OffsetSpec.latest()).values().stream()
        .anyMatch(end -> end > 0);
  }

  private RefusedException settingsLost(boolean resetting) {
    return new RefusedException(
        resetting
            ? "A reset of graph \"%s\" has not finished. Wait for it, or run pivotstream reset again."
                .formatted(given.graph())
            : ("Graph \"%s\" has state in Kafka, but \"%s\" no longer says how to read it. Rebuild"
                    + " the graph with pivotstream reset, or start a new graph with --graph.")
                .formatted(given.graph(), names.settings()));
  }

  private RefusedException groupInUse() {
    return new RefusedException(
        ("Group \"%s\" is already reading \"%s\", so a new graph would miss changes. Stop it, or"
                + " choose another --graph.")
            .formatted(names.applicationId(), given.topics().edges()));
  }

  private Optional<StoredGraph> readSettings() {
    return SettingsTopic.find(given.kafka(), admin, names);
  }
}

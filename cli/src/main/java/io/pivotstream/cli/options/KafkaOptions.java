package io.pivotstream.cli.options;

import static org.apache.kafka.clients.CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG;

import io.pivotstream.cli.service.BrokerCommand;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.schemas.Topics;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.service.TopicRole;
import io.pivotstream.service.internals.setup.SettingsTopic;
import io.pivotstream.service.internals.setup.StoredGraph;
import io.pivotstream.topology.InternalNames;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which Kafka cluster a command talks to, and which graph's topics there. */
public final class KafkaOptions {
  public static final int DEFAULT_PORT = 9092;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description =
          "Kafka brokers, with commas between. Without it, serve starts a broker of its own, and"
              + " the other commands use 127.0.0.1:9092.")
  @Nullable String bootstrapServers;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client and Streams properties, SASL and TLS among them.")
  public @Nullable Path kafkaConfig;

  @Option(
      names = "--graph",
      paramLabel = "NAME",
      description = "The graph, whose name starts those of its topics. Default: ${DEFAULT-VALUE}.")
  public String graph = Topics.DEFAULT_GRAPH;

  @Option(names = "--edges-topic", paramLabel = "TOPIC", description = "Default: GRAPH.edges.")
  public @Nullable String edgesTopic;

  @Option(names = "--control-topic", paramLabel = "TOPIC", description = "Default: GRAPH.control.")
  public @Nullable String controlTopic;

  @Option(names = "--labels-topic", paramLabel = "TOPIC", description = "Default: GRAPH.labels.")
  @Nullable String labelsTopic;

  @Option(names = "--events-topic", paramLabel = "TOPIC", description = "Default: GRAPH.events.")
  @Nullable String eventsTopic;

  @Option(names = "--runs-topic", paramLabel = "TOPIC", description = "Default: GRAPH.runs.")
  @Nullable String runsTopic;

  @Option(names = "--rejects-topic", paramLabel = "TOPIC", description = "Default: GRAPH.rejects.")
  @Nullable String rejectsTopic;

  private @Nullable Map<String, String> properties;

  /** Whether the option or the properties file names a broker. */
  public boolean namesBroker() {
    return properties().containsKey(BOOTSTRAP_SERVERS_CONFIG);
  }

  /** The settings, with a broker on this port of this machine if none is named. */
  public KafkaSettings settings(int localPort) {
    Map<String, String> all = new HashMap<>(properties());
    all.putIfAbsent(BOOTSTRAP_SERVERS_CONFIG, "127.0.0.1:" + localPort);
    return KafkaSettings.of(all);
  }

  public KafkaSettings settings() {
    return settings(DEFAULT_PORT);
  }

  /** Refuses a graph's or topic's name that Kafka would not take, without asking Kafka. */
  public void checkNames() {
    topics();
  }

  /** The topics as they are named here, or else by default. */
  public Topics topics() {
    return TopicRole.topics(graph, namedTopics());
  }

  /** The topics as they are named here, or else by the graph, if this user may read that. */
  public Topics topics(KafkaSettings settings, Admin admin) {
    Map<TopicRole, String> names = new EnumMap<>(TopicRole.class);
    storedGraph(settings, admin).ifPresent(stored -> names.putAll(stored.topicNames()));
    names.putAll(namedTopics());
    return TopicRole.topics(graph, names);
  }

  /** Nothing if the graph does not exist yet, or this user may not read its settings. */
  public Optional<StoredGraph> storedGraph(KafkaSettings settings, Admin admin) {
    try {
      return SettingsTopic.find(settings, admin, InternalNames.of(graph));
    } catch (RefusedException e) {
      if (KafkaFailures.rootOf(e) instanceof AuthorizationException) {
        return Optional.empty();
      }
      throw e;
    }
  }

  public ServiceConfig.Builder config(KafkaSettings settings, Path dataDir) {
    ServiceConfig.Builder config = ServiceConfig.builder(settings, graph, dataDir);
    namedTopics().forEach(config::topic);
    return config;
  }

  /** For a command that keeps no local state. */
  public ServiceConfig.Builder config(KafkaSettings settings) {
    return config(settings, Path.of(BrokerCommand.DEFAULT_DATA_DIR));
  }

  private Map<TopicRole, String> namedTopics() {
    Map<TopicRole, String> names = new EnumMap<>(TopicRole.class);
    for (TopicRole role : TopicRole.values()) {
      String name =
          switch (role) {
            case EDGES -> edgesTopic;
            case CONTROL -> controlTopic;
            case LABELS -> labelsTopic;
            case EVENTS -> eventsTopic;
            case RUNS -> runsTopic;
            case REJECTS -> rejectsTopic;
          };
      if (name != null) {
        names.put(role, name);
      }
    }
    return names;
  }

  /** Reads the file once, since it may be a pipe. */
  private Map<String, String> properties() {
    if (properties == null) {
      properties = kafkaConfig == null ? new HashMap<>() : SettingsFile.properties(kafkaConfig);
      if (bootstrapServers != null) {
        properties.put(BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
      }
    }
    return properties;
  }
}

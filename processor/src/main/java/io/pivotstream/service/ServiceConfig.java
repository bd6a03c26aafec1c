package io.pivotstream.service;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.registry.RegistryClient;
import io.pivotstream.clustering.Options;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.InputSettings;
import io.pivotstream.input.ScoreRange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.schemas.Topics;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.EdgeSemantics;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one instance. Those that are fixed when a graph is created may be null, which
 * means as stored with the graph, or the default for a new one. The input, the columns, the
 * registry, the output and the topics are stored too: where the builder was not given them, their
 * accessors here return the defaults, and an instance uses the graph's.
 */
public final class ServiceConfig {
  private static final long LEAST_ROCKSDB_MEMORY = 16L << 20;

  private final Builder values;

  private ServiceConfig(Builder values) {
    this.values = values;
  }

  /**
   * Starts from the defaults.
   *
   * @param dataDir holds the instance's local state, all of which can be rebuilt from Kafka
   */
  public static Builder builder(KafkaSettings kafka, String graph, Path dataDir) {
    return new Builder(kafka, graph, dataDir);
  }

  public KafkaSettings kafka() {
    return values.kafka;
  }

  public String graph() {
    return values.graph;
  }

  public Path dataDir() {
    return values.dataDir;
  }

  public Topics topics() {
    return TopicRole.topics(values.graph, values.topics);
  }

  /**
   * Whether an input, columns, a registry, an output or topics that differ from the graph's are to
   * replace them.
   */
  public boolean changeSettings() {
    return values.changeSettings;
  }

  public @Nullable Integer partitions() {
    return values.partitions;
  }

  public @Nullable Long seed() {
    return values.seed;
  }

  public @Nullable Budget budget() {
    return values.budget;
  }

  public @Nullable Integer trials() {
    return values.trials;
  }

  /**
   * Whether edges keep their scores. A new graph that does is a set, unless it is said to be
   * counted.
   */
  public @Nullable Boolean weighted() {
    return values.weighted;
  }

  /** A pair with a lower score, on the input's own scale, is no edge. */
  public @Nullable Double minScore() {
    return values.minScore;
  }

  /** The scale of the input's scores, if that is not 0 to 1. */
  public @Nullable ScoreRange scoreRange() {
    return values.scoreRange;
  }

  /**
   * A new graph is keyed if its input is Debezium, a set if it is weighted, and otherwise counted.
   */
  public @Nullable EdgeSemantics edges() {
    return values.edges;
  }

  public InputFormat input() {
    return requireNonNullElse(values.input, InputFormat.JSON);
  }

  /**
   * The fields of a message or row that hold an edge's two ends, and then perhaps its score. A
   * nested field is named by its path, as in {@code data.left}.
   */
  public List<String> columns() {
    return requireNonNullElse(values.columns, InputSettings.USUAL_COLUMNS);
  }

  /**
   * The URL of a schema registry with Confluent's API, or several with commas between; null for
   * none. Its credentials and TLS come from the Kafka settings, under Confluent's property names.
   * Reading Avro or Protobuf needs {@code pivotstream-decoders} on the class path.
   */
  public @Nullable String schemaRegistry() {
    return values.schemaRegistry;
  }

  /** The form of labels and events. */
  public OutputFormat output() {
    return requireNonNullElse(values.output, OutputFormat.JSON);
  }

  /** For commands that name no method. */
  public Method method() {
    return values.method;
  }

  /** For commands that name no effort. */
  public Effort effort() {
    return values.effort;
  }

  /** The score at which a pair is neutral, for commands that name none; null for 0.5. */
  public @Nullable Double threshold() {
    return values.threshold;
  }

  /**
   * The price of a pair with no edge inside a cluster, for commands that name none; null for 0.01
   * on a weighted graph and 1 on any other.
   */
  public @Nullable Double missing() {
    return values.missing;
  }

  /**
   * The sources of which no cluster holds two vertices, for commands that name none: {@code all},
   * or names with commas between. Null for none.
   */
  public @Nullable String distinctSources() {
    return values.distinctSources;
  }

  /** How often to run unasked, or null for never. */
  public @Nullable Duration every() {
    return values.every;
  }

  /** Whether labels follow each change, with no command. All instances must agree on it. */
  public boolean continuous() {
    return values.continuous;
  }

  /** Stream threads. */
  public int threads() {
    return values.threads;
  }

  public int standbyReplicas() {
    return values.standbyReplicas;
  }

  /** For topics that are created; null for three, or one on each broker if there are fewer. */
  public @Nullable Integer replicationFactor() {
    return values.replicationFactor;
  }

  /** The bound, in bytes, on the memory of all of the instance's RocksDB stores together. */
  public long rocksDbMemory() {
    return values.rocksDbMemory;
  }

  /** Where to listen. Port 0 picks a free one. */
  public HostInfo http() {
    return values.http;
  }

  /** Where other instances reach this one, or null to work that out from {@link #http}. */
  public @Nullable HostInfo advertise() {
    return values.advertise;
  }

  /** The bearer token that requests must carry. Never null when listening beyond loopback. */
  public @Nullable String token() {
    return values.token;
  }

  /** Null if the input is left to the graph. */
  public @Nullable InputFormat givenInput() {
    return values.input;
  }

  /** Null if the columns are left to the graph. */
  public @Nullable List<String> givenColumns() {
    return values.columns;
  }

  /** Null if the output is left to the graph. */
  public @Nullable OutputFormat givenOutput() {
    return values.output;
  }

  /** Null if the name is left to the graph. */
  public @Nullable String givenTopic(TopicRole role) {
    return values.topics.get(role);
  }

  /** A builder that starts from these settings. */
  public Builder toBuilder() {
    return values.copy();
  }

  @Override
  public String toString() {
    return "graph " + graph() + " at " + kafka() + ", with local state in " + dataDir();
  }

  /** Each method sets what the accessor of its name in {@link ServiceConfig} describes. */
  public static final class Builder {
    private final KafkaSettings kafka;
    private final String graph;
    private final Path dataDir;
    private final Map<TopicRole, String> topics = new EnumMap<>(TopicRole.class);
    private boolean changeSettings;
    private @Nullable Integer partitions;
    private @Nullable Long seed;
    private @Nullable Budget budget;
    private @Nullable Integer trials;
    private @Nullable EdgeSemantics edges;
    private @Nullable Boolean weighted;
    private @Nullable Double minScore;
    private @Nullable ScoreRange scoreRange;
    private @Nullable Double threshold;
    private @Nullable Double missing;
    private @Nullable String distinctSources;
    private @Nullable InputFormat input;
    private @Nullable List<String> columns;
    private @Nullable String schemaRegistry;
    private @Nullable OutputFormat output;
    private Method method = Method.REFINED;
    private Effort effort = Effort.NORMAL;
    private @Nullable Duration every;
    private boolean continuous;
    private int threads = Math.min(4, Runtime.getRuntime().availableProcessors());
    private int standbyReplicas;
    private @Nullable Integer replicationFactor;
    private long rocksDbMemory = 256L << 20;
    private HostInfo http = new HostInfo("127.0.0.1", 8080);
    private @Nullable HostInfo advertise;
    private @Nullable String token;

    private Builder(KafkaSettings kafka, String graph, Path dataDir) {
      require(
          graph.matches("[a-zA-Z0-9_][a-zA-Z0-9._-]{0,199}"),
          "\"" + graph + "\" cannot name a graph. Use up to 200 letters, digits, '.', '_' or '-'.");
      this.kafka = kafka;
      this.graph = graph;
      this.dataDir = dataDir;
    }

    public Builder topics(Topics topics) {
      for (TopicRole role : TopicRole.values()) {
        topic(role, role.in(topics));
      }
      return this;
    }

    /** Names one topic, and leaves the others as the graph has them. */
    public Builder topic(TopicRole role, String name) {
      topics.put(role, name);
      return this;
    }

    public Builder changeSettings(boolean changeSettings) {
      this.changeSettings = changeSettings;
      return this;
    }

    public Builder partitions(@Nullable Integer partitions) {
      require(partitions == null || partitions >= 1, "--partitions must be at least 1.");
      this.partitions = partitions;
      return this;
    }

    public Builder seed(@Nullable Long seed) {
      this.seed = seed;
      return this;
    }

    public Builder budget(@Nullable Budget budget) {
      this.budget = budget;
      return this;
    }

    public Builder trials(@Nullable Integer trials) {
      require(
          trials == null || (trials >= 1 && trials <= Ranking.MAX_TRIALS),
          "--trials must be from 1 to " + Ranking.MAX_TRIALS + ".");
      this.trials = trials;
      return this;
    }

    public Builder edges(@Nullable EdgeSemantics edges) {
      this.edges = edges;
      return this;
    }

    public Builder weighted(@Nullable Boolean weighted) {
      this.weighted = weighted;
      return this;
    }

    public Builder minScore(@Nullable Double minScore) {
      require(minScore == null || Double.isFinite(minScore), "--min-score must be a number.");
      this.minScore = minScore;
      return this;
    }

    public Builder scoreRange(@Nullable ScoreRange scoreRange) {
      this.scoreRange = scoreRange;
      return this;
    }

    public Builder threshold(@Nullable Double threshold) {
      this.threshold = threshold;
      return this;
    }

    public Builder missing(@Nullable Double missing) {
      this.missing = missing;
      return this;
    }

    public Builder distinctSources(@Nullable String distinctSources) {
      this.distinctSources = distinctSources;
      return this;
    }

    public Builder input(InputFormat input) {
      this.input = input;
      return this;
    }

    public Builder columns(List<String> columns) {
      require(
          (columns.size() == 2 || columns.size() == 3)
              && !columns.contains("")
              && Set.copyOf(columns).size() == columns.size(),
          "--columns must name the two fields that hold an edge's ends, as in left_id,right_id, and"
              + " then perhaps its score.");
      this.columns = List.copyOf(columns);
      return this;
    }

    public Builder schemaRegistry(@Nullable String url) {
      if (url != null) {
        RegistryClient.checkSettings(url, kafka);
      }
      this.schemaRegistry = url;
      return this;
    }

    public Builder output(OutputFormat output) {
      this.output = output;
      return this;
    }

    public Builder method(Method method) {
      this.method = method;
      return this;
    }

    public Builder effort(Effort effort) {
      this.effort = effort;
      return this;
    }

    public Builder every(@Nullable Duration every) {
      require(every == null || every.toMillis() > 0, "--every must be longer than zero.");
      this.every = every;
      return this;
    }

    public Builder continuous(boolean continuous) {
      this.continuous = continuous;
      return this;
    }

    public Builder threads(int threads) {
      require(threads >= 1, "--threads must be at least 1.");
      this.threads = threads;
      return this;
    }

    public Builder standbyReplicas(int standbyReplicas) {
      require(standbyReplicas >= 0, "--standby-replicas cannot be negative.");
      this.standbyReplicas = standbyReplicas;
      return this;
    }

    public Builder replicationFactor(@Nullable Integer replicationFactor) {
      require(
          replicationFactor == null
              || (replicationFactor >= 1 && replicationFactor <= Short.MAX_VALUE),
          "--replication-factor must be from 1 to the number of brokers.");
      this.replicationFactor = replicationFactor;
      return this;
    }

    public Builder rocksDbMemory(long bytes) {
      require(bytes >= LEAST_ROCKSDB_MEMORY, "--rocksdb-memory must be at least 16m.");
      this.rocksDbMemory = bytes;
      return this;
    }

    public Builder http(HostInfo http) {
      this.http = http;
      return this;
    }

    public Builder advertise(@Nullable HostInfo advertise) {
      this.advertise = advertise;
      return this;
    }

    public Builder token(@Nullable String token) {
      require(
          token == null || token.matches("[\\x21-\\x7e]+"),
          "PIVOTSTREAM_TOKEN goes in an HTTP header, so it must be ASCII with no spaces.");
      this.token = token;
      return this;
    }

    /**
     * Checks the settings against each other. Later calls on this builder leave the result alone.
     *
     * @throws RefusedException if they conflict
     */
    public ServiceConfig build() {
      require(
          input != InputFormat.DEBEZIUM || edges != EdgeSemantics.COUNTED,
          "--input debezium repeats itself, so it needs --edges set or keyed. Leave out --edges counted.");
      require(
          token != null || isLoopback(http.host()),
          "Listening on " + http.host() + " lets other machines in. Set PIVOTSTREAM_TOKEN first.");
      require(
          !continuous || method == Method.REFINED,
          "--continuous refines the labels around each change, and --method pivot cannot. Leave one out, or use --every.");
      TopicRole.topics(graph, topics);
      try {
        Options.DEFAULT.withPrices(threshold, missing).withDistinctSources(distinctSources);
      } catch (IllegalArgumentException e) {
        throw new RefusedException(String.valueOf(e.getMessage()), e);
      }
      return new ServiceConfig(copy());
    }

    private Builder copy() {
      Builder copy = new Builder(kafka, graph, dataDir);
      copy.topics.putAll(topics);
      copy.input = input;
      copy.columns = columns;
      copy.schemaRegistry = schemaRegistry;
      copy.output = output;
      return copy.changeSettings(changeSettings)
          .partitions(partitions)
          .seed(seed)
          .budget(budget)
          .trials(trials)
          .edges(edges)
          .weighted(weighted)
          .minScore(minScore)
          .scoreRange(scoreRange)
          .threshold(threshold)
          .missing(missing)
          .distinctSources(distinctSources)
          .method(method)
          .effort(effort)
          .every(every)
          .continuous(continuous)
          .threads(threads)
          .standbyReplicas(standbyReplicas)
          .replicationFactor(replicationFactor)
          .rocksDbMemory(rocksDbMemory)
          .http(http)
          .advertise(advertise)
          .token(token);
    }

    private static boolean isLoopback(String host) {
      try {
        return List.of(InetAddress.getAllByName(host)).stream()
            .allMatch(InetAddress::isLoopbackAddress);
      } catch (UnknownHostException e) {
        throw new RefusedException("The host \"" + host + "\" in --http is unknown.", e);
      }
    }

    private static void require(boolean condition, String otherwise) {
      if (!condition) {
        throw new RefusedException(otherwise);
      }
    }
  }
}

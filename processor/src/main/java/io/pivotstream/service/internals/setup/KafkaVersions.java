package io.pivotstream.service.internals.setup;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.Consumers;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.service.ServiceConfig;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.apache.kafka.streams.KafkaStreams;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Refuses Kafka libraries and brokers that are too old, before anything is written. */
public final class KafkaVersions {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaVersions.class);
  private static final Duration ANSWER = Duration.ofSeconds(10);
  private static final Version OLDEST_STREAMS = new Version("4.0", 4, 0);

  private KafkaVersions() {}

  /**
   * An application's own dependency management often chooses these. A version that is not given, as
   * in some shaded jars, passes.
   */
  public static void checkLibraries() {
    checkLibraries(versionIn("kafka-streams-version"), versionIn("kafka-version"));
  }

  static void checkLibraries(String streamsVersion, String clientsVersion) {
    Version streams = Version.parse(streamsVersion).orElse(OLDEST_STREAMS);
    if (streams.isBefore(OLDEST_STREAMS)) {
      throw new RefusedException(
          ("pivotstream needs Kafka Streams %s or later, and the class path has %s. Raise the"
                  + " versions of kafka-streams and kafka-clients in your build.")
              .formatted(OLDEST_STREAMS.name(), streams.name()));
    }
    Version clients = Version.parse(clientsVersion).orElse(streams);
    if (clients.isBefore(streams)) {
      throw new RefusedException(
          ("Kafka Streams %s cannot run on kafka-clients %s, which the class path has. Give both"
                  + " the same version in your build.")
              .formatted(streams.name(), clients.name()));
    }
  }

  /**
   * Brokers do not tell their version. So this asks what exactly-once asks of them, and has needed
   * since Kafka 2.5: for offsets that no open transaction can change.
   */
  public static void checkBrokers(ServiceConfig config, Admin admin) {
    try {
      if (!runsKraft(admin)) {
        fetchStableOffset(config);
      }
    } catch (UnsupportedVersionException e) {
      throw new RefusedException(
          ("The brokers at %s are older than Kafka 2.5, and lack the exactly-once processing that"
                  + " pivotstream needs. Upgrade them.")
              .formatted(config.kafka()),
          e);
    } catch (KafkaException | RefusedException | UnavailableException e) {
      LOG.debug("Cannot tell how old the brokers are. The next request names the trouble.", e);
    }
  }

  private static boolean runsKraft(Admin admin) {
    return KafkaFailures.await(
            "read the cluster's features", admin.describeFeatures().featureMetadata())
        .finalizedFeatures()
        .containsKey("metadata.version");
  }

  private static void fetchStableOffset(ServiceConfig config) {
    Map<String, Object> settings = config.kafka().consumer();

    settings.put(ConsumerConfig.GROUP_ID_CONFIG, GraphTopics.namesFor(config).applicationId());
    // As Streams sets it. Otherwise the consumer settles for unstable offsets.
    settings.put("internal.throw.on.fetch.stable.offset.unsupported", true);
    var consumer = new KafkaConsumer<byte[], byte[]>(settings);
    try {
      consumer.committed(Set.of(new TopicPartition(config.topics().edges(), 0)), ANSWER);
    } finally {
      Consumers.closeAtOnce(consumer);
    }
  }

  private static String versionIn(String resource) {
    Properties properties = new Properties();
    try (InputStream in =
        KafkaStreams.class.getResourceAsStream("/kafka/" + resource + ".properties")) {
      if (in != null) {
        properties.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return properties.getProperty("version", "").strip();
  }

  /** {@code major} and {@code minor} are those of Apache Kafka. */
  private record Version(String name, int major, int minor) {
    private static final Pattern FORM = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})\\b.*");

    static Optional<Version> parse(String name) {
      Matcher parts = FORM.matcher(name);
      if (!parts.matches()) {
        return Optional.empty();
      }
      // Confluent numbers its builds four ahead: 7.9.0-ccs is Kafka 3.9.
      int ahead = name.endsWith("-ccs") || name.endsWith("-ce") ? 4 : 0;
      int major = Integer.parseInt(parts.group(1)) - ahead;
      return Optional.of(new Version(name, major, Integer.parseInt(parts.group(2))));
    }

    boolean isBefore(Version other) {
      return major < other.major || (major == other.major && minor < other.minor);
    }
  }
}

package io.pivotstream.client;

import io.pivotstream.client.internals.KafkaFailures;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * How to reach one Kafka cluster: client and Streams properties, as in a {@code --kafka-config}
 * file. As in Streams, a property behind {@code admin.}, {@code producer.} or {@code consumer.} is
 * for that kind of client alone. Each accessor returns a fresh map, for the caller to change.
 */
public final class KafkaSettings {
  private static final int ANSWER_MILLIS = 10_000;
  private static final int PROBE_MILLIS = 1_000;
  private static final List<String> PREFIXES = List.of("admin.", "producer.", "consumer.");

  /** These say who a client is, so they are not handed from the Streams application to others. */
  private static final Set<String> IDENTITY =
      Set.of("group.id", "group.instance.id", "group.protocol", "transactional.id");

  private final Map<String, Object> properties;
  private final List<InetSocketAddress> servers;
  private final String bootstrapServers;

  private KafkaSettings(Map<String, ?> properties) {
    Object value = properties.get(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG);
    if (value == null) {
      throw new RefusedException("No Kafka broker is named. Give --bootstrap-servers HOST:PORT.");
    }
    this.properties = Map.copyOf(properties);
    this.bootstrapServers =
        value instanceof Collection<?> list
            ? list.stream().map(String::valueOf).collect(Collectors.joining(","))
            : value.toString();
    this.servers = parse(bootstrapServers);
  }

  public static KafkaSettings of(String bootstrapServers) {
    return of(Map.of(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers));
  }

  /** The properties must include {@code bootstrap.servers}. */
  public static KafkaSettings of(Map<String, ?> properties) {
    return new KafkaSettings(properties);
  }

  public String bootstrapServers() {
    return bootstrapServers;
  }

  public Map<String, Object> admin() {
    return client("admin.");
  }

  /** For an idempotent producer of byte arrays that waits for every replica in sync. */
  public Map<String, Object> producer() {
    Map<String, Object> config = client("producer.");
    config.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    config.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    config.put(ProducerConfig.ACKS_CONFIG, "all");
    config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
    return config;
  }

  /** For a consumer of committed byte arrays, with no group, that creates no topic. */
  public Map<String, Object> consumer() {
    Map<String, Object> config = client("consumer.");
    config.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    config.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    return config;
  }

  /** Every property as it was given. */
  public Map<String, Object> streams() {
    return new HashMap<>(properties);
  }

  /**
   * An admin client that the cluster has answered. Left to themselves, Kafka's clients retry a
   * wrong address in silence for a minute or more.
   *
   * @throws UnavailableException at once if nothing listens, or after 10 s without an answer
   * @throws RefusedException if the properties or the credentials are wrong
   */
  public Admin connect() {
    String action = "reach Kafka at " + bootstrapServers;
    String closed = whyNothingListens();
    if (closed != null) {
      throw new UnavailableException(
          "Cannot %s: %s. Check --bootstrap-servers, or run pivotstream serve without it for a broker on this machine."
              .formatted(action, closed));
    }
    Admin admin = createAdmin();
    try {
      DescribeClusterOptions soon = new DescribeClusterOptions().timeoutMs(ANSWER_MILLIS);
      KafkaFailures.await(action, admin.describeCluster(soon).clusterId());
      return admin;
    } catch (RuntimeException e) {
      admin.close();
      if (KafkaFailures.rootOf(e) instanceof TimeoutException) {
        throw new UnavailableException(
            ("Cannot %s: no answer in %d s. Check the address, the address that the broker"
                    + " advertises, and whether it needs SASL or TLS settings (--kafka-config).")
                .formatted(action, ANSWER_MILLIS / 1000),
            e);
      }
      throw e;
    }
  }

  /** Names the brokers alone, since other properties may be secret. */
  @Override
  public String toString() {
    return bootstrapServers;
  }

  private Admin createAdmin() {
    try {
      return Admin.create(admin());
    } catch (KafkaException e) {
      throw new RefusedException(
          "Kafka's client refuses its settings: "
              + KafkaFailures.sentence(KafkaFailures.rootOf(e))
              + " Check --kafka-config.",
          e);
    }
  }

  /** Null unless every server is known to be closed. A slow one is left to the admin client. */
  private @Nullable String whyNothingListens() {
    String reason = null;
    for (InetSocketAddress server : servers) {
      try {
        for (InetAddress address : InetAddress.getAllByName(server.getHostString())) {
          if (mayListen(new InetSocketAddress(address, server.getPort()))) {
            return null;
          }
        }
        reason = "nothing listens there";
      } catch (UnknownHostException e) {
        reason = "the host \"" + server.getHostString() + "\" is unknown";
      }
    }
    return reason;
  }

  private static boolean mayListen(InetSocketAddress address) {
    try (Socket socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(address, PROBE_MILLIS);
      return true;
    } catch (IOException e) {
      return e instanceof SocketTimeoutException;
    }
  }

  private Map<String, Object> client(String prefix) {
    Map<String, Object> config = new HashMap<>(properties);
    config.keySet().removeIf(name -> PREFIXES.stream().anyMatch(name::startsWith));
    properties.forEach(
        (name, value) -> {
          if (name.startsWith(prefix)) {
            config.put(name.substring(prefix.length()), value);
          }
        });
    config.keySet().removeAll(IDENTITY);
    return config;
  }

  private static List<InetSocketAddress> parse(String bootstrapServers) {
    List<InetSocketAddress> servers = new ArrayList<>();
    for (String entry : bootstrapServers.split(",", -1)) {
      String server = entry.strip();
      String host = Utils.getHost(server);
      Integer port = server.matches(".*:\\d{1,5}") ? Utils.getPort(server) : null;
      if (host == null || host.isEmpty() || port == null || port > 65_535) {
        throw new RefusedException(
            "\"" + server + "\" is not a broker's address. Give HOST:PORT, as in localhost:9092.");
      }
      servers.add(InetSocketAddress.createUnresolved(host, port));
    }
    return List.copyOf(servers);
  }
}

package io.pivotstream.service.internals.setup;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.run.publish.TransactionalProducer;
import io.pivotstream.topology.InternalNames;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tries out transactions and consumer groups before anything is created. Brokers that cannot create
 * or write their own topic for one of these only ever say "not yet", and clients retry in silence.
 * The brokers' settings just sharpen the message, since reading them may be denied.
 */
public final class BrokerCheck {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerCheck.class);

  /** Folds are bounded, but Streams' default of 10 s leaves a slow disk no room. */
  private static final Duration STREAMS_TRANSACTION = Duration.ofMinutes(1);

  private static final int ATTEMPT_MILLIS = 5_000;
  private static final int DEFAULT_WAIT_MILLIS = 60_000;

  /** One of the brokers' own topics, and the settings that say how many brokers it needs. */
  private record Log(String purpose, String topic, List<String> settings) {}

  private static final Log TRANSACTIONS =
      new Log(
          "transactions",
          "__transaction_state",
          List.of("transaction.state.log.replication.factor", "transaction.state.log.min.isr"));
  private static final Log OFFSETS =
      new Log(
          "consumer groups",
          "__consumer_offsets",
          List.of("offsets.topic.replication.factor", "min.insync.replicas"));

  private final KafkaSettings kafka;
  private final Admin admin;
  private final String graph;
  private final long waitMillis;

  public BrokerCheck(KafkaSettings kafka, Admin admin, String graph) {
    this.kafka = kafka;
    this.admin = admin;
    this.graph = graph;
    String given = String.valueOf(kafka.producer().get(ProducerConfig.MAX_BLOCK_MS_CONFIG)).strip();
    this.waitMillis = given.matches("\\d{1,18}") ? Long.parseLong(given) : DEFAULT_WAIT_MILLIS;
  }

  /**
   * Returns a transaction timeout for Streams that the brokers allow.
   *
   * @throws RefusedException if they allow none
   * @throws UnavailableException if they do not serve both within {@code max.block.ms}; more
   *     brokers may be about to start
   */
  public Duration run() {
    int attemptMillis = (int) Math.min(ATTEMPT_MILLIS, waitMillis);
    Map<String, Object> config = kafka.producer();
    String group = InternalNames.of(graph, kafka).applicationId();
    // Under the prefix of Streams' own transactional ids, so that it needs no ACL of its own.
    String id = group + "-check-" + UUID.randomUUID();
    config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, id);
    config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, attemptMillis);
    config.putIfAbsent(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 10);
    TransactionalProducer opened =
        retry(
            TRANSACTIONS,
            "use transactional id \"" + id + "\"",
            () -> TransactionalProducer.open(config, STREAMS_TRANSACTION));
    opened.producer().close(Duration.ZERO);

    String action = "read the offsets of group \"" + group + "\"";
    var soon = new ListConsumerGroupOffsetsOptions().timeoutMs(attemptMillis);
    retry(
        OFFSETS,
        action,
        () -> KafkaFailures.await(action, admin.listConsumerGroupOffsets(group, soon).all()));
    return opened.timeout();
  }

  private <T> T retry(Log log, String action, Supplier<T> attempt) {
    long start = System.nanoTime();
    for (boolean first = true; ; first = false) {
      try {
        return attempt.get();
      } catch (RuntimeException e) {
        if (KafkaFailures.causes(e).stream().noneMatch(TimeoutException.class::isInstance)) {
          throw KafkaFailures.explain(action, e);
        }
        if (Duration.ofNanos(System.nanoTime() - start).toMillis() >= waitMillis) {
          throw new UnavailableException(diagnose(log), e);
        }
        if (first) {
          LOG.warn("{} Waiting up to {} s.", diagnose(log), waitMillis / 1000);
        }
      }
    }
  }

  private String diagnose(Log log) {
    Collection<Node> brokers =
        KafkaFailures.await("list the brokers", admin.describeCluster().nodes());
    String problem =
        "Kafka does not serve %s, with %s up."
            .formatted(
                log.purpose(), brokers.size() == 1 ? "1 broker" : brokers.size() + " brokers");
    List<String> tooHigh =
        brokers.stream().limit(1).flatMap(one -> settingsAbove(brokers.size(), log, one)).toList();
    return tooHigh.isEmpty()
        ? "%s Check that topic %s is online, and that there are as many brokers as their %s ask for."
            .formatted(problem, log.topic(), String.join(" and ", log.settings()))
        : "%s The brokers have %s. Start more brokers, or lower that to %d."
            .formatted(problem, String.join(" and ", tooHigh), brokers.size());
  }

  private Stream<String> settingsAbove(int brokers, Log log, Node broker) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.BROKER, broker.idString());
    var soon = new DescribeConfigsOptions().timeoutMs(ATTEMPT_MILLIS);
    try {
      var call = admin.describeConfigs(List.of(resource), soon).all();
      return KafkaFailures.await("read the brokers' settings", call).values().stream()
          .flatMap(config -> log.settings().stream().map(config::get))
          .flatMap(entry -> Optional.<ConfigEntry>ofNullable(entry).stream())
          .filter(entry -> entry.value() != null && Integer.parseInt(entry.value()) > brokers)
          .map(entry -> entry.name() + "=" + entry.value());
    } catch (RefusedException | UnavailableException e) {
      LOG.debug("Cannot read the settings of broker {}", broker.id(), e);
      return Stream.empty();
    }
  }
}

package io.pivotstream.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.cli.broker.EmbeddedBroker;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.Probe;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On brokers with settings that many clusters have, an instance works or names the setting. */
@Tag("slow")
class BrokerSettingsIT {
  private static final Duration SOON = Duration.ofSeconds(30);

  @TempDir Path directory;

  @Test
  void transactionsFitUnderTheBrokersLimit() {
    // Below the timeouts of the coordinator, of Streams and of the HTTP API's producers.
    try (EmbeddedBroker broker = broker(Map.of("transaction.max.timeout.ms", "45000"));
        LiveGraph graph = graph(broker, Map.of());
        LiveGraph insisting = graph(broker, Map.of("transaction.timeout.ms", "50000"))) {
      assertThatThrownBy(() -> insisting.launch(insisting.config("a")).awaitReady(SOON))
          .isInstanceOf(RefusedException.class)
          .hasMessageContainingAll("transaction.timeout.ms=50000", "transaction.max.timeout.ms");

      Instance instance = graph.start("a");
      assertThat(Probe.post(instance, "/v1/edges", "{\"u\":1,\"v\":2}").statusCode())
          .isEqualTo(200);
      assertThat(Probe.post(instance, "/v1/runs?wait=true", "").body()).contains("succeeded");
      assertThat(graph.clusters()).containsExactly(Set.of("1", "2"));
    }
  }

  @Test
  void aLimitThatLeavesNoRoomIsNamed() {
    try (EmbeddedBroker broker = broker(Map.of("transaction.max.timeout.ms", "2000"));
        LiveGraph graph = graph(broker, Map.of())) {
      assertThatThrownBy(() -> graph.launch(graph.config("a")).awaitReady(SOON))
          .isInstanceOf(RefusedException.class)
          .hasMessageContainingAll("transaction.max.timeout.ms", "Raise");
    }
  }

  @Test
  void aTransactionLogThatNeedsMoreBrokersIsNamedEvenIfSettingsMayNotBeRead() throws Exception {
    Map<String, String> settings =
        Map.of(
            "transaction.state.log.replication.factor", "3",
            "transaction.state.log.min.isr", "2",
            "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "allow.everyone.if.no.acl.found", "true");
    try (EmbeddedBroker broker = broker(settings);
        LiveGraph graph = graph(broker, Map.of("max.block.ms", "1000"))) {
      assertThatThrownBy(() -> graph.launch(graph.config("a")).awaitReady(SOON))
          .isInstanceOf(UnavailableException.class)
          .hasMessageContainingAll(
              "1 broker",
              "transaction.state.log.replication.factor=3",
              "transaction.state.log.min.isr=2");

      List<AclBinding> acls =
          List.of(
              onCluster(AclOperation.ALL, AclPermissionType.ALLOW),
              onCluster(AclOperation.DESCRIBE_CONFIGS, AclPermissionType.DENY));
      graph.admin().createAcls(acls).all().get();
      Awaitility.await()
          .until(() -> graph.admin().describeAcls(AclBindingFilter.ANY).values().get().size() == 2);
      assertThatThrownBy(() -> graph.launch(graph.config("a")))
          .isInstanceOf(UnavailableException.class)
          .hasMessageContainingAll("1 broker", "transaction.state.log.replication.factor and");
      assertThat(graph.admin().listTopics().names().get()).isEmpty();
    }
  }

  @Test
  void anOffsetsTopicThatNeedsMoreBrokersIsNamed() {
    try (EmbeddedBroker broker = broker(Map.of("offsets.topic.replication.factor", "3"));
        LiveGraph graph = graph(broker, Map.of("max.block.ms", "2000"))) {
      // On a busy machine, so short a wait can run out at the transaction log first.
      Awaitility.await()
          .atMost(LiveGraph.TIMEOUT)
          .untilAsserted(
              () ->
                  assertThatThrownBy(() -> graph.launch(graph.config("a")).awaitReady(SOON))
                      .isInstanceOf(UnavailableException.class)
                      .hasMessageContaining("offsets.topic.replication.factor=3"));
    }
  }

  private EmbeddedBroker broker(Map<String, String> settings) {
    return EmbeddedBroker.start(directory.resolve("kafka"), 0, settings);
  }

  private LiveGraph graph(EmbeddedBroker broker, Map<String, String> more) {
    Map<String, String> properties = new HashMap<>(more);
    properties.put("bootstrap.servers", broker.bootstrapServers());
    return new LiveGraph(
        KafkaSettings.of(properties), "people", directory, config -> config.partitions(1));
  }

  private static AclBinding onCluster(AclOperation operation, AclPermissionType permission) {
    return new AclBinding(
        new ResourcePattern(ResourceType.CLUSTER, "kafka-cluster", PatternType.LITERAL),
        new AccessControlEntry("User:*", "*", operation, permission));
  }
}

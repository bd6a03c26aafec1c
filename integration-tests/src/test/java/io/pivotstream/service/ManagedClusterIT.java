package io.pivotstream.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pivotstream.cli.broker.EmbeddedBroker;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.topology.EdgeSemantics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three brokers, one of them down, under a policy such as a managed service has. */
@Tag("slow")
class ManagedClusterIT {
  @TempDir Path directory;

  private final int controller = Launched.freePort();

  /** Forbids segment.bytes, and every topic of the graph named banned. */
  public static final class Policy implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata request) {
      if (!request.topic().startsWith("__") && request.configs().containsKey("segment.bytes")) {
        throw new PolicyViolationException("segment.bytes cannot be set");
      }
      if (request.topic().startsWith("banned.")) {
        throw new PolicyViolationException("Ask the platform team");
      }
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
  }

  @Test
  @SuppressWarnings("try") // The other brokers only have to be up.
  void aGraphIsCreatedWithoutSegmentSizesAndWithAReplicaOnTheBrokerThatIsDown() throws Exception {
    try (EmbeddedBroker first = startWithController();
        LiveGraph banned = new LiveGraph(first.kafka(), "banned", directory, config -> config);
        LiveGraph graph =
            new LiveGraph(
                first.kafka(),
                "people",
                directory,
                config -> config.partitions(1).edges(EdgeSemantics.SET))) {
      Admin admin = graph.admin();
      String cluster = admin.describeCluster().clusterId().get();
      try (EmbeddedBroker second = join(cluster, 2)) {
        join(cluster, 3).close();
        await().until(() -> admin.describeCluster().nodes().get().size() == 2);

        assertThatThrownBy(() -> banned.start("a"))
            .isInstanceOf(RefusedException.class)
            .hasMessageContainingAll("Ask the platform team", "pivotstream topics");
        Instance instance = graph.start("a");
        graph.send(List.of(EdgeChange.add("a", "b")));
        graph.run(Method.PIVOT);
        assertThat(graph.labels()).containsOnlyKeys("a", "b");
        instance.close();

        try (EmbeddedBroker third = join(cluster, 3)) {
          await()
              .atMost(LiveGraph.TIMEOUT)
              .untilAsserted(
                  () ->
                      assertThat(topics(admin))
                          .hasSize(15)
                          .allSatisfy(one -> assertThat(one.partitions().get(0).isr()).hasSize(3)));
        }
      }
    }
  }

  private static Collection<TopicDescription> topics(Admin admin) throws Exception {
    return TopicCreator.describe(admin, admin.listTopics().names().get()).values();
  }

  private EmbeddedBroker startWithController() {
    int port = Launched.freePort();
    String listeners = listeners(port);
    return EmbeddedBroker.start(
        directory.resolve("1"),
        port,
        Map.of(
            "listeners",
            listeners + ",CONTROLLER://127.0.0.1:" + controller,
            "advertised.listeners",
            listeners,
            "controller.quorum.voters",
            "1@127.0.0.1:" + controller,
            "create.topic.policy.class.name",
            Policy.class.getName(),
            "controlled.shutdown.enable",
            "false"));
  }

  private EmbeddedBroker join(String cluster, int node) throws IOException {
    Path home = directory.resolve(Integer.toString(node));
    Path meta = Files.createDirectories(home.resolve("logs")).resolve("meta.properties");
    if (!Files.exists(meta)) {
      Files.writeString(
          meta,
          "version=1\ncluster.id=%s\nnode.id=%d\ndirectory.id=%s\n"
              .formatted(cluster, node, Uuid.randomUuid()));
    }
    int port = Launched.freePort();
    String listeners = listeners(port);
    return EmbeddedBroker.start(
        home,
        port,
        Map.of(
            "process.roles",
            "broker",
            "node.id",
            Integer.toString(node),
            "listeners",
            listeners,
            "advertised.listeners",
            listeners,
            "controller.quorum.voters",
            "1@127.0.0.1:" + controller));
  }

  private static String listeners(int port) {
    return "CLIENT://127.0.0.1:%d,INTERNAL://127.0.0.1:%d".formatted(port, Launched.freePort());
  }
}

package io.pivotstream.cli;

import static io.pivotstream.cli.InThisJvm.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pivotstream.cli.broker.EmbeddedBroker;
import io.pivotstream.cli.service.TopicListing.Topic;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.TestBroker;
import io.pivotstream.testing.TopicEdits;
import io.pivotstream.topology.EdgeSemantics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

class TopicsIT {
  @TempDir Path directory;

  @Test
  void topicsMadeFromItsOutputAreServedWithNoRightToCreate() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("kafka"), 0, secured());
        LiveGraph admin = as(broker, "admin");
        LiveGraph serve = as(broker, "serve")) {
      List<AclBinding> acls =
          List.of(
              allow(ResourceType.TOPIC, AclOperation.READ),
              allow(ResourceType.TOPIC, AclOperation.WRITE),
              allow(ResourceType.TOPIC, AclOperation.DESCRIBE_CONFIGS),
              allow(ResourceType.GROUP, AclOperation.READ),
              allow(ResourceType.TRANSACTIONAL_ID, AclOperation.WRITE));
      admin.admin().createAcls(acls).all().get();
      await()
          .until(() -> admin.admin().describeAcls(AclBindingFilter.ANY).values().get().size() == 5);
      assertThatThrownBy(() -> serve.start("a"))
          .isInstanceOf(RefusedException.class)
          .hasMessageContainingAll("missing ACL", "pivotstream topics");

      List<Topic> printed = json("--graph=people", "--partitions=2", "--edges=set");
      printed.forEach(
          one -> new TopicEdits(admin).create(one.name(), one.partitions(), one.config()));
      serve.start("a");
      serve.send(List.of(EdgeChange.add("a", "b"), EdgeChange.add("c", "d")));
      serve.run(Method.PIVOT);

      assertThat(serve.labels()).containsOnlyKeys("a", "b", "c", "d");
    }
  }

  @Test
  void withABrokerItListsWhatServeThenCreatesAroundAnExistingEdgesTopic() throws Exception {
    try (LiveGraph graph = new LiveGraph(directory, config -> config)) {
      TopicEdits edits = new TopicEdits(graph);
      edits.create(graph.topics().edges(), 2, Map.of("retention.ms", "-1"));
      String[] options = {"--graph=" + graph.name(), "--bootstrap-servers=" + graph.kafka()};
      List<Topic> printed = json(options);

      graph.start("a");

      assertThat(graph.admin().listTopics().names().get())
          .filteredOn(topic -> topic.startsWith(graph.name() + "."))
          .containsExactlyInAnyOrderElementsOf(printed.stream().map(Topic::name).toList());
      for (Topic topic : printed) {
        assertThat(graph.endOffsets(topic.name())).hasSize(topic.partitions());
        topic
            .config()
            .forEach((key, value) -> assertThat(edits.config(topic.name(), key)).isEqualTo(value));
      }
      assertThat(json(options)).isEqualTo(printed);
    }
  }

  @Test
  @SuppressWarnings("unchecked")
  void everyFormSaysTheSameAndKeepsTextAsText() throws Exception {
    Path properties =
        Files.writeString(directory.resolve("it's $HOME"), "topic.note=a 'b' \"c\": $(d) #e\n");
    String[] options = {"--graph=_My.Graph", "--kafka-config=" + properties};
    List<Topic> expected = json(options);

    List<Topic> resources = new ArrayList<>();
    for (Object document : new Yaml().loadAll(print("strimzi", options))) {
      var resource = (Map<String, Map<String, Object>>) document;
      Map<String, Object> spec = resource.get("spec");
      assertThat((String) resource.get("metadata").get("name")).matches("[a-z0-9][-a-z0-9]*");
      resources.add(
          new Topic(
              (String) spec.get("topicName"),
              (int) spec.get("partitions"),
              (int) spec.get("replicas"),
              (Map<String, String>) spec.get("config")));
    }
    assertThat(resources).isEqualTo(expected);

    String script =
        "kafka-topics.sh() { printf '%s\\t' \"$@\"; echo; }\n" + print("shell", options);
    List<String> calls =
        Launched.run(directory, Map.of(), "bash", "-c", script).succeeded().out().lines().toList();
    assertThat(calls).hasSameSizeAs(expected);
    assertThat(calls.get(calls.size() - 1).split("\t"))
        .containsSequence("--command-config", properties.toString())
        .containsSequence("--topic", "_My.Graph.streams-pivotstream-pages-changelog")
        .containsSequence("--partitions", "4", "--replication-factor", "3")
        .containsSequence("--config", "note=a 'b' \"c\": $(d) #e");

    assertThat(print("table", options))
        .containsPattern("_My.Graph.runs +1 +3 +cleanup.policy=compact");
    assertThat(print("table", "--required-only")).doesNotContain("segment.bytes");
  }

  private static List<Topic> json(String... options) {
    return List.of(Json.read(print("json", options).getBytes(UTF_8), Topic[].class));
  }

  private static String print(String form, String... options) {
    return run(Stream.concat(Stream.of("topics", "--as", form), Stream.of(options)).toArray())
        .succeeded()
        .out();
  }

  private static Map<String, String> secured() {
    return TestBroker.requiringAcls(Map.of("admin", "secret", "serve", "secret"));
  }

  private LiveGraph as(EmbeddedBroker broker, String user) {
    KafkaSettings kafka = KafkaSettings.of(TestBroker.signingIn(broker, user, "secret"));
    return new LiveGraph(kafka, "people", directory, config -> config.edges(EdgeSemantics.SET));
  }

  private static AclBinding allow(ResourceType type, AclOperation operation) {
    return new AclBinding(
        new ResourcePattern(type, "people.", PatternType.PREFIXED),
        new AccessControlEntry("User:serve", "*", operation, AclPermissionType.ALLOW));
  }
}

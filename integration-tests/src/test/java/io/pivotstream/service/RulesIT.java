package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.RuleClient;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Reject;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Summary;
import io.pivotstream.schemas.Topics;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.Probe;
import io.pivotstream.testing.TopicEdits;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Two triangles, a b c and x y z, and what people say about them. */
class RulesIT {
  private static final Set<String> ABC = Set.of("a", "b", "c");
  private static final Set<String> XYZ = Set.of("x", "y", "z");

  @TempDir Path directory;

  private LiveGraph graph;
  private Instance first;
  private RuleClient rules;
  private String topic;

  @BeforeEach
  void startGraph() {
    graph = new LiveGraph(directory, config -> config.partitions(1));
    rules = new RuleClient(graph.kafka(), graph.name());
    topic = Topics.rules(graph.name());
    first = graph.start("a");
    graph.send(
        Stream.of("ab", "bc", "ca", "xy", "yz", "zx")
            .map(pair -> EdgeChange.add(pair.substring(0, 1), pair.substring(1)))
            .toList());
  }

  @AfterEach
  void closeGraph() {
    graph.close();
  }

  @Test
  void rulesHoldThroughANewCoordinatorAWipedDirectoryAndCompactionUntilWithdrawn()
      throws Exception {
    Summary before = graph.run(Method.REFINED);
    Map<String, String> labels = graph.labels();
    rules.put("old", Rule.same("a", "b"));
    rules.put("undone", Rule.same("x", "c"));
    rules.put("=ghost/1", Rule.same("a", "ghost").withNote("Has no edge"));
    rules.put("new", Rule.different("b", "a"));
    rules.put("pick", Rule.same("b", "c"));
    assertThat(rules.withdraw("undone")).isTrue();
    Set<Set<String>> corrected = Set.of(Set.of("a", "ghost"), Set.of("b", "c"), XYZ);

    Summary obeyed = graph.run(Method.REFINED);
    assertThat(graph.clusters()).isEqualTo(corrected);
    assertThat(obeyed.labelsChanged()).isEqualTo(2);
    assertThat(obeyed.rules())
        .extracting(Summary.Rules::applied, Summary.Rules::setAside)
        .containsExactly(3, 1);

    Instance second = graph.start("b");
    first.close();
    rules.put("late", Rule.different("a", "z"));
    await()
        .atMost(LiveGraph.TIMEOUT)
        .until(() -> Probe.get(second, "/v1/vertices/a").statusCode() == 200);
    assertThat(second.snapshot().orElseThrow().rules().rules())
        .containsOnlyKeys("old", "=ghost/1", "new", "pick");
    rules.withdraw("late");
    assertThat(graph.run(Method.REFINED).labelsChanged()).isZero();
    second.close();
    TopicEdits.compactAwayTombstones(graph, topic);
    graph.start("empty");
    assertThat(graph.run(Method.REFINED).rules())
        .usingRecursiveComparison()
        .ignoringFields("offset")
        .isEqualTo(obeyed.rules());
    graph.run(Method.PIVOT);
    assertThat(graph.labels().get("a")).isNotEqualTo(graph.labels().get("b"));
    assertThat(graph.labels().get("a")).isEqualTo(graph.labels().get("ghost"));

    rules.read().keySet().forEach(rules::withdraw);
    Summary after = graph.run(Method.REFINED);
    assertThat(after.rules()).isNull();
    assertThat(after.cost().value()).isEqualTo(before.cost().value());
    assertThat(graph.labels()).isEqualTo(labels);
  }

  @Test
  void aBadRuleIsRejectedOnceAndTakesItsIdsRuleAway() {
    rules.put("replaced", Rule.same("a", "x"));
    write("replaced", "{'type':'alike','u':'a','v':'x'}");
    write("self", "{'type':'same','u':1,'v':'1'}");
    write("good", "{'type':'same','u':'a','v':7}");
    await().atMost(LiveGraph.TIMEOUT).until(() -> reasons().size() == 2);
    first.close();
    write("x".repeat(1_025), "{'type':'same','u':'a','v':'b'}");
    graph.start("b");
    await().atMost(LiveGraph.TIMEOUT).until(() -> reasons().size() > 2);

    assertThat(graph.run(Method.REFINED).rules().applied()).isEqualTo(1);
    assertThat(graph.labels().get("a")).isEqualTo(graph.labels().get("7"));
    assertThat(graph.clusters()).contains(XYZ);
    assertThat(reasons())
        .satisfiesExactly(
            reason -> assertThat(reason).contains("\"same\" or \"different\"", "alike"),
            reason -> assertThat(reason).contains("one vertex"),
            reason -> assertThat(reason).contains("\"key\" is over the limit"));
  }

  @Test
  void aGraphGoesOnWithoutTheTopicUnlessItHadRules() {
    TopicCreator creator = new TopicCreator(graph.admin(), 1);
    creator.delete(topic);
    graph.run(Method.REFINED);
    assertThat(graph.clusters()).containsOnly(ABC, XYZ);

    first.close();
    graph.start("a");
    rules.put("one", Rule.same("a", "ghost"));
    graph.run(Method.REFINED);
    creator.delete(topic);

    assertThat(graph.request(Command.cluster("blind")).error()).contains("obeyed rules", topic);
    assertThat(graph.labels()).containsKey("ghost");
  }

  @Test
  void aCommandsSourcesReplaceTheServices() {
    first.close();
    graph.start(graph.config("a").distinctSources("all"));
    graph.send(List.of(EdgeChange.add("crm:1", "crm:2")));

    assertThat(graph.run(Method.REFINED).distinctSources()).isEqualTo("all");
    assertThat(graph.clusters()).containsOnly(ABC, XYZ, Set.of("crm:1"), Set.of("crm:2"));
    Summary free = graph.request(new Command(null, null, null, false, null, null, ""));
    assertThat(free.distinctSources()).isNull();
    assertThat(graph.clusters()).containsOnly(ABC, XYZ, Set.of("crm:1", "crm:2"));
  }

  @Test
  @EnabledIfSystemProperty(
      named = "rules.limit",
      matches = "true",
      disabledReason = "Takes a minute; give -Drules.limit")
  void aMillionRulesAreObeyedAndOneMoreIsRefused() {
    Map<String, Rule> million = new LinkedHashMap<>();
    for (int rule = 0; rule < Limits.RULES; rule++) {
      million.put("r" + rule, Rule.different("p" + rule, "q" + rule));
    }
    million.put("r0", Rule.same("a", "ghost"));
    rules.putAll(million);

    assertThat(graph.run(Method.REFINED).rules().applied()).isEqualTo(1_000_000);
    assertThatThrownBy(() -> rules.put("more", Rule.same("a", "x")))
        .hasMessageContaining("limit of 1,000,000");
    write("more", "{'type':'same','u':'a','v':'x'}");
    assertThat(graph.request(Command.cluster("over")).error())
        .contains("1,000,001 rules", "Withdraw some");
    rules.withdraw("more");
    assertThat(graph.run(Method.REFINED).labelsChanged()).isZero();
  }

  private List<String> reasons() {
    return graph.records(graph.topics().rejects()).stream()
        .map(record -> Json.read(record.value(), Reject.class).reason())
        .toList();
  }

  private void write(String id, String rule) {
    try (var producer = graph.producer(Map.of())) {
      producer.send(
          new ProducerRecord<>(topic, id.getBytes(UTF_8), rule.replace('\'', '"').getBytes(UTF_8)));
    }
  }
}

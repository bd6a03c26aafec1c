package io.pivotstream.service;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pivotstream.cli.broker.EmbeddedBroker;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.RuleClient;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Topics;
import io.pivotstream.service.internals.setup.GraphReset;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.Probe;
import io.pivotstream.testing.TestBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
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

/** Against a broker with SASL and the standard authorizer, granting just what the manual lists. */
class SecuredBrokerIT {
  private static final List<String> USERS =
      List.of("admin", "serve", "send", "recluster", "labels", "reset");

  /** A row of the manual's table: command, resource type, name, a star if a prefix, operations. */
  private static final Pattern ACL_ROW =
      Pattern.compile("(?m)^\\| `(\\w+)` \\| (\\w+) \\| `(people[^*`]*)(\\*?)` \\| ([\\w, ]+) \\|");

  @TempDir Path directory;

  @Test
  void theDocumentedAclsAreEnoughAndTheirLackIsExplained() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("kafka"), 0, secured());
        LiveGraph admin = as(broker, "admin", "admin-secret");
        LiveGraph stranger = as(broker, "serve", "a-wrong-guess");
        LiveGraph serve = as(broker, "serve", "serve-secret");
        LiveGraph send = as(broker, "send", "send-secret");
        LiveGraph recluster = as(broker, "recluster", "recluster-secret");
        LiveGraph reset = as(broker, "reset", "reset-secret");
        LiveGraph labels = as(broker, "labels", "labels-secret")) {
      assertThatThrownBy(() -> stranger.start("a"))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("Check the credentials")
          .hasMessageNotContaining("a-wrong-guess");
      assertThatThrownBy(() -> serve.start("a"))
          .isInstanceOf(RefusedException.class)
          .hasMessageContainingAll("people.", "missing ACL");
      grant(admin.admin(), documentedAcls());

      Instance first = serve.start("a");
      send.send(List.of(EdgeChange.add("a", "b")));
      recluster.run(Method.REFINED);
      // Streams only logs it if it may not delete the batches that it has read.
      await()
          .atMost(LiveGraph.TIMEOUT)
          .until(
              () -> {
                recluster.run(Method.REFINED);
                return GraphAdmin.startOffsets(admin.admin(), admin.names().halfEdges())
                    .values()
                    .stream()
                    .anyMatch(start -> start > 0);
              });
      first.close();
      new GraphReset(reset.config("a").build(), reset.admin()).run();
      serve.start("b");
      send.send(List.of(EdgeChange.add("c", "d")));
      recluster.run(Method.REFINED);

      assertThat(labels.labels()).containsOnlyKeys("a", "b", "c", "d");
    }
  }

  @Test
  void updatesGoOnWhileAnUnreadableRulesTopicIsEmptyAndFailOnceItIsNot() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("kafka"), 0, secured());
        LiveGraph admin = as(broker, "admin", "admin-secret");
        LiveGraph serve = as(broker, "serve", "serve-secret")) {
      String topic = Topics.rules("people");
      List<AclBinding> acls = documentedAcls();
      acls.add(
          new AclBinding(
              new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL),
              new AccessControlEntry(
                  "User:serve", "*", AclOperation.READ, AclPermissionType.DENY)));
      grant(admin.admin(), acls);
      Instance instance = serve.start(serve.config("a").continuous(true));
      admin.awaitUpdate();
      for (int pair = 0; pair < 5; pair++) {
        admin.send(List.of(EdgeChange.add("u" + pair, "v" + pair)));
        admin.awaitUpdate();
      }
      assertThat(Probe.metric(instance, "pivotstream_updates_total{graph=\"people\",kind=\"full"))
          .isOne();

      new RuleClient(admin.kafka(), "people").put("one", Rule.different("u0", "v0"));

      await()
          .atMost(LiveGraph.TIMEOUT)
          .untilAsserted(
              () ->
                  assertThat(Probe.get(instance, "/v1/runs/live-failed").body())
                      .contains(topic, "ACL"));
    }
  }

  private static Map<String, String> secured() {
    return TestBroker.requiringAcls(
        USERS.stream().collect(toMap(user -> user, user -> user + "-secret")));
  }

  private LiveGraph as(EmbeddedBroker broker, String user, String password) {
    Map<String, String> properties = new HashMap<>(TestBroker.signingIn(broker, user, password));
    properties.put("repartition.purge.interval.ms", "100");
    return new LiveGraph(
        KafkaSettings.of(properties), "people", directory, config -> config.partitions(1));
  }

  private static List<AclBinding> documentedAcls() throws IOException {
    List<AclBinding> acls = new ArrayList<>();
    String manual = Files.readString(Path.of("../docs/operations.md"));
    for (MatchResult row : ACL_ROW.matcher(manual).results().toList()) {
      ResourcePattern resource =
          new ResourcePattern(
              ResourceType.valueOf(constant(row.group(2))),
              row.group(3),
              row.group(4).isEmpty() ? PatternType.LITERAL : PatternType.PREFIXED);
      for (String operation : row.group(5).split(", ", -1)) {
        var allowed =
            new AccessControlEntry(
                "User:" + row.group(1),
                "*",
                AclOperation.valueOf(constant(operation)),
                AclPermissionType.ALLOW);
        acls.add(new AclBinding(resource, allowed));
      }
    }
    return acls;
  }

  private static String constant(String camelCase) {
    return camelCase.replaceAll("(?<=.)(?=[A-Z])", "_").toUpperCase(Locale.ROOT);
  }

  private static void grant(Admin admin, List<AclBinding> acls) throws Exception {
    admin.createAcls(acls).all().get();
    await().until(() -> admin.describeAcls(AclBindingFilter.ANY).values().get().containsAll(acls));
  }
}

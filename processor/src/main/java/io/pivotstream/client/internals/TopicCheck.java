package io.pivotstream.client.internals;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.TopicSpec.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Compares the topics that exist with what a graph needs of them. */
public final class TopicCheck {
  private static final Logger LOG = LoggerFactory.getLogger(TopicCheck.class);

  /** What to do about a topic that works now, and could lose state or stop an instance later. */
  public enum OnRisk {
    REFUSE,
    WARN
  }

  private final Admin admin;
  private final OnRisk onRisk;
  private final List<String> refusals = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private TopicCheck(Admin admin, OnRisk onRisk) {
    this.admin = admin;
    this.onRisk = onRisk;
  }

  /**
   * Returns a warning for each thing that is only unwise, and passes over topics that are missing.
   *
   * @throws RefusedException naming every topic that will not do, so that one round mends them all
   */
  public static List<String> run(Admin admin, List<TopicSpec> specs, OnRisk onRisk) {
    TopicCheck check = new TopicCheck(admin, onRisk);
    Map<String, TopicDescription> found =
        TopicCreator.describe(admin, specs.stream().map(TopicSpec::name).toList());
    Map<String, Config> configs = configs(admin, found.keySet());
    for (TopicSpec spec : specs) {
      TopicDescription topic = found.get(spec.name());
      Config config = configs.get(spec.name());
      if (topic != null) {
        check.partitions(spec, topic.partitions().size());
        if (config != null) {
          check.cleanupPolicy(spec, topic, config);
          check.retention(spec, config);
        } else {
          check.warnings.add(
              "The configs of \"%s\" go unchecked. Grant DescribeConfigs on it."
                  .formatted(spec.name()));
        }
      }
    }
    if (!check.refusals.isEmpty()) {
      throw new RefusedException(String.join(" ", check.refusals));
    }
    return check.warnings;
  }

  /** The configs of those topics whose configs the brokers tell. */
  public static Map<String, Config> configs(Admin admin, Set<String> topics) {
    List<ConfigResource> asked =
        topics.stream().map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name)).toList();
    Map<String, Config> configs = new HashMap<>();
    for (var call : admin.describeConfigs(asked).values().entrySet()) {
      String name = call.getKey().name();
      try {
        configs.put(
            name, KafkaFailures.await("read the configs of \"" + name + "\"", call.getValue()));
      } catch (RefusedException | UnavailableException e) {
        LOG.debug("Cannot read the configs of {}", name, e);
      }
    }
    return configs;
  }

  private void partitions(TopicSpec spec, int found) {
    if (found == spec.partitions()) {
      return;
    }
    String wrong =
        "Topic \"%s\" has %d partitions and needs %d"
            .formatted(spec.name(), found, spec.partitions());
    switch (spec.kind()) {
      case COMMANDS ->
          refusals.add(
              wrong
                  + ", since commands need one order. Create it again, or name another with"
                  + " --control-topic.");
      case RULES -> risk(wrong + ", since rules need one order. Create it again.");
      case BARRIERS ->
          refusals.add(wrong + ", as the edges topic has. Delete it, or create it again.");
      case HALF_EDGES, CHANGELOG ->
          refusals.add(
              wrong + ". Create it again if it is still empty; otherwise run pivotstream reset.");
      case STATE ->
          risk(wrong + ". Delete it, and run pivotstream reset unless it was still empty.");
      case CHANGES, RESULTS, EVENTS, REJECTS -> {}
    }
  }

  private void cleanupPolicy(TopicSpec spec, TopicDescription topic, Config config) {
    String found = value(config, CLEANUP_POLICY_CONFIG, spec.cleanupPolicy());
    Set<String> policies =
        Stream.of(found.split(",", -1)).map(String::strip).collect(Collectors.toSet());
    // With an empty list of policies Kafka keeps everything, which harms no topic.
    boolean compacted = spec.cleanupPolicy().equals(CLEANUP_POLICY_COMPACT);
    if (!policies.contains(compacted ? CLEANUP_POLICY_DELETE : CLEANUP_POLICY_COMPACT)) {
      return;
    }
    String wrong = differs(spec, CLEANUP_POLICY_CONFIG, found, spec.cleanupPolicy());
    switch (spec.kind()) {
      case CHANGES ->
          warnings.add(
              ("Topic \"%s\" is compacted, which can drop changes unnoticed before they are read."
                      + " Keep its min.compaction.lag.ms well above your longest outage.")
                  .formatted(spec.name()));
      case RESULTS -> warnings.add(wrong + ", or retention can delete what is still current.");
      case EVENTS -> warnings.add(wrong + ", or compaction drops a cluster's earlier events.");
      case COMMANDS -> risk(wrong + ", or Kafka turns away commands that have no key.");
      case REJECTS -> risk(wrong + ", or the first bad record with no key stops the instance.");
      case BARRIERS -> risk(wrong + ", or a barrier that expires unread stops the instance.");
      case HALF_EDGES -> risk(wrong + ", or compaction drops changes on their way.");
      case RULES -> risk(wrong + ", or retention withdraws rules.");
      case STATE -> risk(wrong + ", or retention deletes the graph's state.");
      case CHANGELOG -> {
        if (hasLostRecords(topic)) {
          refusals.add(wrong + ". Retention has already deleted state: run pivotstream reset.");
        } else {
          risk(wrong + ", or retention deletes the graph's state.");
        }
      }
    }
  }

  /** A finite retention that the user asked of Streams is the user's choice. */
  private void retention(TopicSpec spec, Config config) {
    if (spec.kind() != Kind.HALF_EDGES) {
      return;
    }
    for (String name : List.of(RETENTION_MS_CONFIG, RETENTION_BYTES_CONFIG)) {
      String needed = spec.required().getOrDefault(name, "-1");
      String found = value(config, name, needed);
      if (!found.equals(needed) && !found.startsWith("-")) {
        risk(differs(spec, name, found, needed) + ", or retention deletes changes on their way.");
      }
    }
  }

  private boolean hasLostRecords(TopicDescription topic) {
    return TopicOffsets.of(admin, topic, OffsetSpec.earliest()).values().stream()
        .anyMatch(start -> start > 0);
  }

  private void risk(String finding) {
    (onRisk == OnRisk.REFUSE ? refusals : warnings).add(finding);
  }

  private static String differs(TopicSpec spec, String config, String found, String needed) {
    return "Topic \"%s\" has %s=%s. Set %s=%s"
        .formatted(spec.name(), config, found, config, needed);
  }

  private static String value(Config config, String name, String ifUntold) {
    ConfigEntry entry = config.get(name);
    return entry == null || entry.value() == null ? ifUntold : entry.value();
  }
}

package io.pivotstream.service.internals.setup;

import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.registry.RegistryUrls;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.InputSettings;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.service.TopicRole;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/**
 * The part of a {@link StoredGraph} that can change or be learnt while the state stays. What is
 * absent is not known yet.
 *
 * @param columns null for an edge message's own
 * @param schemaRegistry without credentials
 * @param output null for JSON
 * @param topics the names of the public topics but the edges topic, by {@link TopicRole#key}
 * @param changelogIds Kafka's id for each changelog, by its name
 */
public record Revision(
    int number,
    Origin origin,
    @Nullable InputFormat input,
    @Nullable List<String> columns,
    @Nullable String schemaRegistry,
    @Nullable OutputFormat output,
    Map<String, String> topics,
    Map<String, String> changelogIds) {
  /** Stands for the revision that a record of the first release lacks. */
  static final Revision NONE =
      new Revision(0, Origin.ADOPTED, null, null, null, null, Map.of(), Map.of());

  /** How the graph's present state began. */
  public enum Origin {
    /**
     * Under the first release, which checked few topics. It may have run for long on unfit ones.
     */
    ADOPTED,
    CREATED,
    RESET
  }

  public Revision {
    topics = new TreeMap<>(topics);
    changelogIds = new TreeMap<>(changelogIds);
  }

  static Revision first(Origin origin, ServiceConfig config, Map<String, String> changelogIds) {
    return NONE.with(0, origin, config, changelogIds);
  }

  /** The revision after this one, unless it would say the same. */
  Optional<Revision> next(ServiceConfig config, Map<String, String> ids) {
    return equals(with(number, origin, config, ids))
        ? Optional.empty()
        : Optional.of(with(number + 1, origin, config, ids));
  }

  /** Whether an instance that ignored part of this would misread input or miswrite output. */
  boolean needsSourcesFormat() {
    return schemaRegistry != null
        || output != null
        || (columns != null && input != InputFormat.DEBEZIUM);
  }

  /** The registry as it is stored and shown. */
  static @Nullable String registryOf(ServiceConfig config) {
    String url = config.schemaRegistry();
    return url == null ? null : RegistryUrls.parse(url).toString();
  }

  /** Kafka's id for each of these topics that exists, by its name. */
  static Map<String, String> topicIds(Admin admin, List<String> topics) {
    Map<String, String> ids = new TreeMap<>();
    TopicCreator.describe(admin, topics)
        .forEach((name, topic) -> ids.put(name, topic.topicId().toString()));
    return ids;
  }

  /** Takes only what the config was given, so that a forgotten option is not set in stone. */
  private Revision with(int number, Origin origin, ServiceConfig config, Map<String, String> ids) {
    Map<String, String> topics = new TreeMap<>(this.topics);
    for (TopicRole role : TopicRole.values()) {
      String name = config.givenTopic(role);
      if (name != null && role != TopicRole.EDGES) {
        topics.put(role.key(), name);
      }
    }
    boolean usual =
        config.input() == InputFormat.JSON && config.columns().equals(InputSettings.USUAL_COLUMNS);
    return new Revision(
        number,
        origin,
        config.givenInput(),
        usual ? null : config.givenColumns(),
        registryOf(config),
        config.output() == OutputFormat.JSON ? null : config.output(),
        topics,
        ids);
  }
}

package io.pivotstream.service;

import io.pivotstream.client.RefusedException;
import io.pivotstream.schemas.Topics;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** Each of a graph's public topics, which can be given another name. */
public enum TopicRole {
  EDGES,
  CONTROL,
  LABELS,
  EVENTS,
  RUNS,
  REJECTS;

  /**
   * The topics under these names, and under the graph's default ones for the rest.
   *
   * @throws RefusedException if a name is not a topic's, or serves twice
   */
  public static Topics topics(String graph, Map<TopicRole, String> names) {
    try {
      Topics usual = Topics.of(graph);
      Function<TopicRole, String> name = role -> names.getOrDefault(role, role.in(usual));
      return new Topics(
          name.apply(EDGES),
          name.apply(CONTROL),
          name.apply(LABELS),
          name.apply(EVENTS),
          name.apply(RUNS),
          name.apply(REJECTS));
    } catch (IllegalArgumentException e) {
      throw new RefusedException(String.valueOf(e.getMessage()), e);
    }
  }

  public String in(Topics topics) {
    return switch (this) {
      case EDGES -> topics.edges();
      case CONTROL -> topics.control();
      case LABELS -> topics.labels();
      case EVENTS -> topics.events();
      case RUNS -> topics.runs();
      case REJECTS -> topics.rejects();
    };
  }

  /** The role's name in the stored settings. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String option() {
    return "--" + key() + "-topic";
  }
}

package io.pivotstream.service.internals.setup;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.client.RefusedException;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.InputSettings;
import io.pivotstream.input.ScoreRange;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.service.TopicRole;
import io.pivotstream.sketch.Budget;
import io.pivotstream.topology.EdgeSemantics;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An option that is kept with the graph. Left out, it takes the stored value; given otherwise, it
 * is refused. To keep another, add its row to {@link #ALL} and its field to {@link StoredGraph}, or
 * to {@link Revision} if it is not fixed.
 *
 * @param fixed whether the state means nothing under another value, so that only a reset changes it
 * @param stored gives null if the graph has no value yet, and then takes any
 */
record StoredSetting<T>(
    String option,
    boolean fixed,
    Function<ServiceConfig, @Nullable T> given,
    Function<StoredGraph, @Nullable T> stored,
    BiConsumer<ServiceConfig.Builder, T> set) {

  /** Stands for an option that is left out. No topic, number or list of columns reads like it. */
  private static final String OFF = "not given";

  private static final List<StoredSetting<?>> ALL = all();

  private static List<StoredSetting<?>> all() {
    List<StoredSetting<?>> all = new ArrayList<>();
    all.add(fixed("--seed", ServiceConfig::seed, StoredGraph::seed, ServiceConfig.Builder::seed));
    all.add(
        fixed(
            "--budget",
            ServiceConfig::budget,
            graph -> Budget.parse(graph.budget()),
            ServiceConfig.Builder::budget));
    all.add(
        fixed(
            "--trials", ServiceConfig::trials, StoredGraph::trials, ServiceConfig.Builder::trials));
    all.add(
        fixed("--edges", ServiceConfig::edges, StoredGraph::edges, ServiceConfig.Builder::edges));
    all.add(
        fixed(
            "--partitions",
            ServiceConfig::partitions,
            StoredGraph::partitions,
            ServiceConfig.Builder::partitions));
    all.add(
        fixed(
            "--weighted",
            ServiceConfig::weighted,
            graph -> graph.scorePolicy().weighted(),
            ServiceConfig.Builder::weighted));
    all.add(
        fixedOrNone(
            "--min-score",
            ServiceConfig::minScore,
            graph -> graph.scorePolicy().minScore(),
            ServiceConfig.Builder::minScore));
    all.add(
        fixedOrNone(
            "--score-range",
            ServiceConfig::scoreRange,
            graph -> graph.scorePolicy().range(),
            ServiceConfig.Builder::scoreRange));
    all.add(
        new StoredSetting<InputFormat>(
            "--input",
            false,
            ServiceConfig::givenInput,
            graph -> graph.latest().input(),
            ServiceConfig.Builder::input));
    all.add(
        new StoredSetting<List<String>>(
            "--columns",
            false,
            ServiceConfig::givenColumns,
            graph -> graph.knowsItsInput() ? graph.columns() : null,
            ServiceConfig.Builder::columns));
    all.add(
        new StoredSetting<String>(
            "--schema-registry",
            false,
            Revision::registryOf,
            graph -> graph.latest().schemaRegistry(),
            ServiceConfig.Builder::schemaRegistry));
    all.add(
        new StoredSetting<OutputFormat>(
            "--output",
            false,
            ServiceConfig::givenOutput,
            graph -> requireNonNullElse(graph.latest().output(), OutputFormat.JSON),
            ServiceConfig.Builder::output));
    for (TopicRole role : TopicRole.values()) {
      all.add(
          new StoredSetting<String>(
              role.option(),
              role == TopicRole.EDGES,
              config -> config.givenTopic(role),
              graph -> graph.topicNames().get(role),
              (builder, name) -> builder.topic(role, name)));
    }
    return List.copyOf(all);
  }

  private static <T> StoredSetting<T> fixed(
      String option,
      Function<ServiceConfig, @Nullable T> given,
      Function<StoredGraph, @Nullable T> stored,
      BiConsumer<ServiceConfig.Builder, T> set) {
    return new StoredSetting<>(option, true, given, stored, set);
  }

  /** For an option that a graph may be created without, which is then as fixed as any value. */
  private static <T> StoredSetting<Optional<T>> fixedOrNone(
      String option,
      Function<ServiceConfig, @Nullable T> given,
      Function<StoredGraph, @Nullable T> stored,
      BiConsumer<ServiceConfig.Builder, T> set) {
    return fixed(
        option,
        config -> Optional.ofNullable(given.apply(config)).map(Optional::of).orElse(null),
        graph -> Optional.ofNullable(stored.apply(graph)),
        (builder, value) -> value.ifPresent(one -> set.accept(builder, one)));
  }

  /** Refuses settings that would misread the state, and changes that are not said to be meant. */
  static void check(ServiceConfig config, StoredGraph graph) {
    if (config.givenInput() == InputFormat.DEBEZIUM && graph.edges() == EdgeSemantics.COUNTED) {
      throw new RefusedException(
          ("Graph \"%s\" was created with --edges counted, and --input debezium repeats itself. Rebuild it"
                  + " with pivotstream reset --input debezium, or start a new graph with --graph.")
              .formatted(config.graph()));
    }
    for (StoredSetting<?> setting : ALL) {
      Difference found = setting.compare(config, graph).orElse(null);
      if (found != null && (setting.fixed || !config.changeSettings())) {
        throw new RefusedException(setting.refusal(config.graph(), found));
      }
    }
  }

  /** Refuses settings that need another. The config has the graph's filled in. */
  static void checkComplete(ServiceConfig config) {
    if (config.output() == OutputFormat.AVRO && config.schemaRegistry() == null) {
      throw new RefusedException(
          "--output avro needs a registry for its schemas. Add --schema-registry.");
    }
    boolean read = NewGraph.scoresFor(config).readsScores();
    if (!read && config.scoreRange() != null) {
      throw new RefusedException("--score-range is for a graph that reads scores. Add --weighted.");
    }
    if (read && config.input() == InputFormat.DEBEZIUM && config.columns().size() < 3) {
      throw new RefusedException(
          "This graph reads scores, which a Debezium row has in a column. Name it third in --columns,"
              + " as in left_id,right_id,score.");
    }
  }

  /** The config, with the graph's value for each setting that it leaves out. */
  static ServiceConfig fill(ServiceConfig config, StoredGraph graph) {
    ServiceConfig.Builder filled = config.toBuilder();
    // One input's columns say nothing of another's.
    InputFormat before = graph.latest().input();
    boolean newInput =
        before != null && config.givenInput() != null && config.givenInput() != before;
    for (StoredSetting<?> setting : ALL) {
      if (!newInput || !setting.option.equals("--columns")) {
        setting.fill(config, graph, filled);
      }
    }
    return filled.build();
  }

  /** A sentence for each setting that the config would change. */
  static List<String> changes(ServiceConfig config, StoredGraph graph) {
    return ALL.stream()
        .flatMap(setting -> setting.compare(config, graph).stream())
        .map(one -> "%s changes from %s to %s.".formatted(one.option, one.from, one.to))
        .toList();
  }

  /**
   * The options that would give a graph's settings, leaving out topics, columns and output that are
   * as usual.
   */
  static String describe(String name, StoredGraph graph) {
    List<String> options = new ArrayList<>();
    for (StoredSetting<?> setting : ALL) {
      Object value = setting.stored.apply(graph);
      String usual = name + "." + setting.option.replaceAll("^--|-topic$", "");
      if (value != null
          && !List.of(usual, InputSettings.USUAL_COLUMNS, OutputFormat.JSON).contains(value)
          && !text(value).equals(OFF)) {
        options.add(value instanceof Boolean ? setting.option : setting.option + " " + text(value));
      }
    }
    return String.join(" ", options);
  }

  private record Difference(String option, String from, String to) {}

  private Optional<Difference> compare(ServiceConfig config, StoredGraph graph) {
    T from = stored.apply(graph);
    T to = given.apply(config);
    return from == null || to == null || from.equals(to)
        ? Optional.empty()
        : Optional.of(new Difference(option, text(from), text(to)));
  }

  private String refusal(String graph, Difference found) {
    String remedies = "rebuild it with pivotstream reset, or start a new graph with --graph.";
    if (found.from.equals(OFF)) {
      return "Graph \"%s\" was created without %s. Leave that out, %s"
          .formatted(graph, option, remedies);
    }
    if (found.to.equals(OFF)) {
      return "Graph \"%s\" was created with %s. Leave that on, %s"
          .formatted(graph, option, remedies);
    }
    return fixed
        ? "Graph \"%s\" was created with %s %s, not %s. Use %s, %s"
            .formatted(graph, option, found.from, found.to, found.from, remedies)
        : "Graph \"%s\" has %s %s, not %s. Use %s, or add --change-settings if the change is meant."
            .formatted(graph, option, found.from, found.to, found.from);
  }

  private void fill(ServiceConfig config, StoredGraph graph, ServiceConfig.Builder filled) {
    T value = stored.apply(graph);
    if (value != null && given.apply(config) == null) {
      set.accept(filled, value);
    }
  }

  private static String text(Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.map(StoredSetting::text).orElse(OFF);
    }
    if (value instanceof Boolean on) {
      return on ? "true" : OFF;
    }
    if (value instanceof Double number) {
      return ScoreRange.format(number);
    }
    if (value instanceof List<?> list) {
      return list.stream().map(String::valueOf).collect(Collectors.joining(","));
    }
    return value instanceof Enum<?> ? value.toString().toLowerCase(Locale.ROOT) : value.toString();
  }
}

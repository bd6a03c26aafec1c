package io.pivotstream.cli.files;

import io.pivotstream.cli.console.RunReport;
import io.pivotstream.clustering.rules.DistinctSources;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.files.LabelFile;
import io.pivotstream.input.Excerpt;
import io.pivotstream.schemas.Rule;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Says in a sentence whether any program's labels obey rules and distinct sources. */
final class ConstraintCheck {
  private ConstraintCheck() {}

  /** Rules that newer ones set aside do not count. A vertex with no label is alone. */
  static Optional<String> ofRules(Map<String, Rule> rules, LabelFile labels) {
    if (rules.isEmpty()) {
      return Optional.empty();
    }
    RuleSet settled = RuleSet.of(rules);
    List<Rule> applied =
        rules.entrySet().stream()
            .filter(rule -> !settled.isSetAside(rule.getKey()))
            .map(Map.Entry::getValue)
            .toList();
    List<Rule> broken = applied.stream().filter(rule -> !obeys(labels, rule)).toList();
    String count =
        "The labels break %,d of %s"
            .formatted(
                broken.size(), RunReport.count(applied.size(), "applied rule", "applied rules"));
    return Optional.of(
        broken.isEmpty()
            ? count + "."
            : "%s, such as the one about %s and %s."
                .formatted(
                    count, Excerpt.quote(broken.get(0).u()), Excerpt.quote(broken.get(0).v())));
  }

  static Optional<String> ofSources(DistinctSources sources, LabelFile labels) {
    if (sources.isEmpty()) {
      return Optional.empty();
    }
    Set<List<String>> seen = new HashSet<>();
    Set<String> repeating = new LinkedHashSet<>();
    labels
        .toMap()
        .forEach(
            (vertex, cluster) -> {
              String source = sources.sourceOf(vertex);
              if (source != null && !seen.add(List.of(cluster, source))) {
                repeating.add(cluster);
              }
            });
    return Optional.of(
        repeating.isEmpty()
            ? "No cluster repeats a distinct source."
            : "%s a distinct source, such as %s."
                .formatted(
                    RunReport.count(repeating.size(), "cluster repeats", "clusters repeat"),
                    Excerpt.quote(repeating.iterator().next())));
  }

  private static boolean obeys(LabelFile labels, Rule rule) {
    String cluster = labels.clusterOf(rule.u());
    boolean together = cluster != null && cluster.equals(labels.clusterOf(rule.v()));
    return together == (rule.type() == Rule.Type.SAME);
  }
}

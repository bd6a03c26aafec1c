package io.pivotstream.http.graph;

import io.pivotstream.clustering.rules.DistinctSources;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.http.rules.RuleWithId;
import io.pivotstream.schemas.Rule;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How the last run's rules and distinct sources bind one vertex. */
final class VertexRules {
  private static final int NAMED_RULES = 5;

  /**
   * What keeps a vertex out of a cluster: a {@code rule}, or else a distinct {@code source}.
   *
   * @param vertex the member that it may not be with
   */
  record Obstacle(String vertex, @Nullable RuleWithId rule, @Nullable String source) {}

  private final GraphView view;
  private final DistinctSources distinct;
  private final List<RuleWithId> holding = new ArrayList<>();
  private final Int2ObjectMap<Obstacle> barredByRule = new Int2ObjectOpenHashMap<>();

  /** Of the vertex and of all that must move with it. */
  private final Set<String> sources = new HashSet<>();

  VertexRules(GraphView view, String id) {
    this.view = view;
    distinct = DistinctSources.parse(view.published().options().distinctSources());
    RuleSet rules = view.published().rules().ruleSet();
    rules.group(id).stream().map(distinct::sourceOf).filter(Objects::nonNull).forEach(sources::add);
    for (String ruleId : rules.holding(id)) {
      RuleWithId rule = RuleWithId.in(rules, ruleId);
      if (rule.type() == Rule.Type.DIFFERENT) {
        // One end is in its own cluster, which nobody asks about.
        for (String end : List.of(rule.u(), rule.v())) {
          barredByRule.putIfAbsent(view.clusterOf(end), new Obstacle(end, rule, null));
        }
      } else if (holding.size() < NAMED_RULES) {
        holding.add(rule);
      }
    }
  }

  /** The first few applied {@code same} rules that name it, or null if there is none. */
  @Nullable List<RuleWithId> heldBy() {
    return holding.isEmpty() ? null : holding;
  }

  /** Null if nothing keeps the vertex out of this cluster, which is not its own. */
  @Nullable Obstacle obstacle(int cluster) {
    if (barredByRule.containsKey(cluster) || sources.isEmpty()) {
      return barredByRule.get(cluster);
    }
    return view.clusters()
        .members(cluster)
        .mapToObj(view.graph()::id)
        .filter(member -> sources.contains(distinct.sourceOf(member)))
        .findFirst()
        .map(member -> new Obstacle(member, null, distinct.sourceOf(member)))
        .orElse(null);
  }
}

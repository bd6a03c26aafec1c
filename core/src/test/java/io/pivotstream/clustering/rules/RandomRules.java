package io.pivotstream.clustering.rules;

import io.pivotstream.schemas.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Makes seeded rules, and works out in the plainest way what they come to. */
public final class RandomRules {
  private RandomRules() {}

  /** Rules "r0", "r1" and so on, oldest first. Many contradict each other among few ids. */
  public static Map<String, Rule> among(List<String> ids, int count, Random random) {
    Map<String, Rule> rules = new LinkedHashMap<>();
    while (rules.size() < count) {
      String u = ids.get(random.nextInt(ids.size()));
      String v = ids.get(random.nextInt(ids.size()));
      if (!u.equals(v)) {
        rules.put(
            "r" + rules.size(), random.nextBoolean() ? Rule.same(u, v) : Rule.different(u, v));
      }
    }
    return rules;
  }

  /** From the newest down, each rule that does not contradict those taken so far. */
  public static Map<String, Rule> applied(Map<String, Rule> rules) {
    List<String> ids = new ArrayList<>(rules.keySet());
    Map<String, Rule> applied = new LinkedHashMap<>();
    for (int i = ids.size() - 1; i >= 0; i--) {
      applied.put(ids.get(i), rules.get(ids.get(i)));
      if (contradictory(applied.values())) {
        applied.remove(ids.get(i));
      }
    }
    return applied;
  }

  public static boolean contradictory(Collection<Rule> rules) {
    return rules.stream()
        .anyMatch(
            rule ->
                rule.type() == Rule.Type.DIFFERENT && group(rule.u(), rules).contains(rule.v()));
  }

  public static Set<String> group(String vertex, Collection<Rule> rules) {
    Set<String> group = new HashSet<>(Set.of(vertex));
    for (int size = 0; size < group.size(); ) {
      size = group.size();
      for (Rule rule : rules) {
        if (rule.type() == Rule.Type.SAME
            && (group.contains(rule.u()) || group.contains(rule.v()))) {
          group.addAll(List.of(rule.u(), rule.v()));
        }
      }
    }
    return group;
  }

  /** True if the two must share a cluster, false if they may not, and null if either will do. */
  public static Boolean together(String u, String v, Collection<Rule> applied, boolean distinct) {
    Set<String> ofU = group(u, applied);
    if (ofU.contains(v)) {
      return true;
    }
    Set<String> ofV = group(v, applied);
    boolean ruled =
        applied.stream()
            .anyMatch(
                rule ->
                    (ofU.contains(rule.u()) && ofV.contains(rule.v()))
                        || (ofU.contains(rule.v()) && ofV.contains(rule.u())));
    boolean oneSource = u.contains(":") && v.startsWith(u.substring(0, u.indexOf(':') + 1));
    return ruled || (distinct && oneSource) ? false : null;
  }
}

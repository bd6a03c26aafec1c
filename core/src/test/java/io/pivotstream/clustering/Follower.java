package io.pivotstream.clustering;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.Label;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A consumer that sees only labels and events, and checks that they tell the same story. */
public final class Follower {
  private final Map<String, String> labels = new HashMap<>();
  private final Set<String> everUsed = new HashSet<>();

  public Map<String, String> labels() {
    return labels;
  }

  /** Takes in one run, and returns its events. */
  public List<ClusterEvent> follow(Outcome solution) {
    Map<String, String> before = new HashMap<>(labels);
    List<String> changed = new ArrayList<>();
    solution.forEachChange(
        "run",
        (vertex, label) -> {
          changed.add(vertex);
          apply(vertex, label);
        });
    assertThat(changed).doesNotHaveDuplicates().hasSize(solution.figures().labelsChanged());
    assertThat(new HashSet<>(labels.values())).hasSize(solution.figures().clusters());

    List<ClusterEvent> events = new ArrayList<>();
    solution.forEachEvent("run", events::add);
    Set<String> live = new HashSet<>(before.values());
    Overlaps overlaps = new Overlaps(before, labels);
    for (ClusterEvent event : events) {
      assertThat(event.size()).isEqualTo(overlaps.sizes.getOrDefault(event.cluster(), 0));
      account(event, live, overlaps);
    }
    assertThat(live).isEqualTo(new HashSet<>(labels.values()));
    for (String kept : before.values()) {
      assertThat(!live.contains(kept) || overlaps.isLargest(kept, kept)).isTrue();
    }
    return events;
  }

  private void apply(String vertex, Label label) {
    if (label == null) {
      assertThat(labels.remove(vertex)).isNotNull();
    } else {
      assertThat(label.vertex()).isEqualTo(vertex);
      assertThat(labels.put(vertex, label.cluster()))
          .isEqualTo(label.previous())
          .isNotEqualTo(label.cluster());
    }
  }

  private void account(ClusterEvent event, Set<String> live, Overlaps overlaps) {
    String cluster = event.cluster();
    switch (event.type()) {
      case CREATED -> {
        assertThat(event.from()).isEmpty();
        assertThat(overlaps.into(cluster)).isEmpty();
        assertThat(everUsed.add(cluster) && live.add(cluster)).isTrue();
      }
      case SPLIT -> {
        assertThat(event.from()).singleElement().matches(id -> overlaps.isLargest(id, cluster));
        assertThat(overlaps.sizes.containsKey(event.from().get(0))).isTrue();
        assertThat(everUsed.add(cluster) && live.add(cluster)).isTrue();
      }
      case MERGED -> {
        assertThat(event.from()).contains(cluster).hasSizeGreaterThan(1);
        for (String earlier : event.from()) {
          if (!earlier.equals(cluster)) {
            assertThat(2 * overlaps.into(cluster).get(earlier))
                .isGreaterThan(overlaps.survivors.get(earlier));
            assertThat(live.remove(earlier)).isTrue();
          }
        }
      }
      case DISSOLVED -> {
        assertThat(event.from()).containsExactly(cluster);
        assertThat(live.remove(cluster)).isTrue();
      }
    }
  }

  private static final class Overlaps {
    final Map<String, Integer> sizes = new HashMap<>();
    final Map<String, Integer> survivors = new HashMap<>();
    final Map<String, Map<String, Integer>> byCluster = new HashMap<>();

    Overlaps(Map<String, String> before, Map<String, String> after) {
      after.forEach(
          (vertex, cluster) -> {
            sizes.merge(cluster, 1, Integer::sum);
            if (before.containsKey(vertex)) {
              survivors.merge(before.get(vertex), 1, Integer::sum);
              into(cluster).merge(before.get(vertex), 1, Integer::sum);
            }
          });
    }

    Map<String, Integer> into(String cluster) {
      return byCluster.computeIfAbsent(cluster, id -> new HashMap<>());
    }

    boolean isLargest(String earlier, String cluster) {
      Integer overlap = into(cluster).get(earlier);
      return overlap != null && into(cluster).values().stream().allMatch(other -> other <= overlap);
    }
  }
}

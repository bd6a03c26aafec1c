package io.pivotstream.clustering;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.ClusterEvent.Type;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ClusterIdsTest {
  private static final Ranking RANKING = new Ranking(1, Budget.UNLIMITED, 1);

  private final Follower follower = new Follower();
  private Labelling labelling = Labelling.empty();

  @Property(seed = "1", tries = 12)
  void labelsAndEventsAccountForEveryClusterOfAChangingGraph(@ForAll long seed) {
    Random random = new Random(seed);
    List<EdgeChange> changes = Changes.random(seed, 80, 1200, 0.45);
    InProcessGraph graph = new InProcessGraph(new Ranking(seed, new Budget(3), 1));
    Follower consumer = new Follower();
    Labelling previous = Labelling.empty();
    Set<Type> seen = EnumSet.noneOf(Type.class);
    for (int end = 40; end <= changes.size(); end += 40) {
      Changes.apply(changes.subList(end - 40, end), graph);
      Method method = random.nextInt(4) == 0 ? Method.PIVOT : Method.REFINED;
      Options options = new Options(method, Effort.LOW, random.nextInt(4) == 0);
      Solution solution = Solver.solve(graph.gather(), previous, options);
      consumer.follow(solution).forEach(event -> seen.add(event.type()));
      previous = solution.labelling();
      assertThat(consumer.labels()).isEqualTo(Changes.labels(previous));
    }
    assertThat(seen).containsExactly(Type.values());
  }

  @Test
  void theLargerSideKeepsItsIdInAMergeAndASplit() {
    assertThat(run("abc", "de")).extracting(ClusterEvent::type).containsOnly(Type.CREATED);
    String large = follower.labels().get("a");

    assertThat(run("abcde")).containsExactly(event(Type.MERGED, large, 5, "c1", "c2"));
    assertThat(run("ab", "cde")).containsExactly(event(Type.SPLIT, "c3", 2, large));
    assertThat(follower.labels()).containsEntry("a", "c3").containsEntry("e", large);
  }

  @Test
  void aClusterThatGrowsOrShrinksHasNoEvent() {
    run("abc");
    assertThat(run("abxyz")).isEmpty();
    assertThat(follower.labels()).containsEntry("z", "c1").doesNotContainKey("c");
  }

  @Test
  void aScatteredClusterDissolves() {
    run("abc", "def", "xy");
    String scattered = follower.labels().get("x");
    assertThat(run("abcx", "defy")).containsExactly(event(Type.DISSOLVED, scattered, 0, scattered));
  }

  @Test
  void anIdIsNotUsedAgainEvenAfterTheGraphWasEmpty() {
    run("ab");
    assertThat(run()).containsExactly(event(Type.DISSOLVED, "c1", 0, "c1"));
    assertThat(run("ab")).containsExactly(event(Type.CREATED, "c2", 2));
  }

  @Test
  void aHugeMergeComesAsSeveralEvents() {
    int pairs = ClusterIds.MOST_RETIRED_IN_AN_EVENT + 2;
    List<EdgeChange> edges =
        IntStream.range(0, pairs).mapToObj(i -> EdgeChange.add("u" + i, "v" + i)).toList();
    run(edges);
    ClusterIds all =
        new ClusterIds(
            new PreviousLabels(Changes.gather(edges, RANKING), labelling, OptionsHash.NONE)
                .earlier(),
            new int[2 * pairs],
            vertex -> 1);
    List<ClusterEvent> events = new ArrayList<>();
    all.forEachEvent("run", events::add);

    assertThat(events).extracting(event -> event.from().size()).containsExactly(pairs - 1, 2);
    assertThat(events).allMatch(event -> event.cluster().equals("c1"));
    assertThat(events.stream().flatMap(event -> event.from().stream()).distinct().count())
        .isEqualTo(pairs);
  }

  /** Runs on a graph of cliques, with a letter for each vertex. */
  private List<ClusterEvent> run(String... cliques) {
    List<EdgeChange> edges = new ArrayList<>();
    for (String clique : cliques) {
      for (int u = 0; u < clique.length(); u++) {
        for (int v = 0; v < u; v++) {
          edges.add(EdgeChange.add(clique.substring(u, u + 1), clique.substring(v, v + 1)));
        }
      }
    }
    return run(edges);
  }

  private List<ClusterEvent> run(List<EdgeChange> edges) {
    Solution solution = Solver.solve(Changes.gather(edges, RANKING), labelling, Options.PIVOT);
    labelling = solution.labelling();
    return follower.follow(solution);
  }

  private static ClusterEvent event(Type type, String cluster, int size, String... from) {
    return new ClusterEvent("run", type, cluster, List.of(from), size);
  }
}

package io.pivotstream.clustering.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.InProcessGraph;
import io.pivotstream.clustering.ScoredPairs;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Recovery;
import io.pivotstream.sketch.Recovery.Standing;
import io.pivotstream.sketch.Scores;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class WeightedGatherTest {
  private static final Ranking RANKING = new Ranking(1, Budget.DEFAULT, 1);
  private static final long FAR = 1_000_000;

  @Property(seed = "1", tries = 12)
  void sketchesGiveScoresBackAndRescoringLeavesNoTrace(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 20) int budget) {
    ScoredPairs pairs = ScoredPairs.random(seed, 60, 0.2);
    Ranking ranking = new Ranking(seed, new Budget(budget), 1);
    SparseGraph direct = pairs.gather(ranking);

    SparseGraph graph = pairs.gatherWithDetours(ranking);

    Map<List<String>, Integer> expected = new HashMap<>(pairs.scores());
    expected
        .keySet()
        .removeIf(
            pair ->
                pair.stream()
                    .noneMatch(id -> graph.interesting(graph.indexOf(ranking.fingerprint(id)))));
    assertThat(scores(graph)).isEqualTo(expected);
    assertThat(graph.edgeCount()).isEqualTo(pairs.scores().size());
    assertThat(graph.complete()).isEqualTo(expected.size() == pairs.scores().size());
    assertThat(graph.anomalies().examples()).isEmpty();
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      assertThat(graph.hash(vertex)).isEqualTo(direct.hash(vertex));
    }
  }

  @Test
  void theHighestOfTwoScoresCountsAndIsReported() {
    InProcessGraph sketches = InProcessGraph.counted(RANKING, true);
    sketches.apply(false, id("ann"), id("bob"), 300);
    sketches.apply(false, id("bob"), id("ann"), 900);

    SparseGraph graph = sketches.gather();

    assertThat(scores(graph)).isEqualTo(Map.of(List.of("ann", "bob"), 900));
    assertThat(graph.anomalies().repeatedEdges()).isOne();
    assertThat(graph.anomalies().examples())
        .singleElement()
        .asString()
        .contains("with scores 0.3 and 0.9");
  }

  @Test
  void aRemovalWithAnotherScoreRemovesNothingAndIsReported() {
    InProcessGraph sketches = InProcessGraph.counted(RANKING, true);
    sketches.apply(false, id("ann"), id("bob"), 800);
    sketches.apply(true, id("ann"), id("bob"), 1000);

    SparseGraph graph = sketches.gather();

    assertThat(scores(graph)).isEqualTo(Map.of(List.of("ann", "bob"), 800));
    assertThat(graph.anomalies().negativeEdges()).isOne();
    assertThat(graph.anomalies().examples())
        .singleElement()
        .asString()
        .contains("removed with score 1.0", "must repeat the score");
  }

  /** Each hub has only leaves, which show its every miscount. */
  @Test
  void miscountsThatListsShowLeaveNoUnknownEdgesBehind() {
    InProcessGraph sketches = InProcessGraph.counted(new Ranking(1, new Budget(8), 1), true);
    for (int leaf = 0; leaf < 900; leaf++) {
      byte[] hub = id("hub" + leaf / 300);
      sketches.apply(false, hub, id("v" + leaf), 700);
      sketches.apply(leaf % 3 == 0, hub, id("v" + leaf), leaf % 3 == 1 ? 700 : 200);
    }

    SparseGraph graph = sketches.gather();

    assertThat(graph.sketchedVertices()).isEqualTo(3);
    assertThat(graph.complete()).isTrue();
    assertThat(scores(graph).values()).hasSize(900).containsOnly(700);
    assertThat(graph.anomalies().repeatedEdges()).isEqualTo(600);
    assertThat(graph.anomalies().negativeEdges()).isEqualTo(300);
  }

  @Test
  void theOtherEndSettlesWhichOfTwoCloseFingerprintsIsMeant() {
    // Each of c's elements could be of a or of b, and they are in the other order.
    SparseGraph graph =
        SparseGraph.builder(RANKING, true)
            .add(100, id("a"), list(Scores.element(FAR, 200)))
            .add(110, id("b"), list(Scores.element(FAR, 900)))
            .add(FAR, id("c"), list(Scores.element(110, 900), Scores.element(100, 200)))
            .build();

    assertThat(scores(graph)).isEqualTo(Map.of(List.of("a", "c"), 200, List.of("b", "c"), 900));
    assertThat(graph.anomalies().examples()).isEmpty();
  }

  @Test
  void aListWithoutTheEdgeLeavesItToTheOtherFingerprint() {
    SparseGraph graph =
        SparseGraph.builder(RANKING, true)
            .add(100, id("a"), sketch())
            .add(110, id("b"), list(Scores.element(2 * FAR, 500)))
            .add(FAR, id("c"), list(Scores.element(100, 200)))
            .add(2 * FAR, id("d"), list(Scores.element(110, 500)))
            .build();

    assertThat(scores(graph)).isEqualTo(Map.of(List.of("a", "c"), 200, List.of("b", "d"), 500));
    assertThat(graph.anomalies().examples()).isEmpty();
  }

  @Test
  void anEdgeThatNoListSettlesIsLeftOutAndReported() {
    SparseGraph graph =
        SparseGraph.builder(RANKING, true)
            .add(100, id("a"), sketch())
            .add(110, id("b"), sketch())
            .add(FAR, id("c"), list(Scores.element(100, 200)))
            .build();

    assertThat(scores(graph)).isEmpty();
    assertThat(graph.anomalies().collisions()).isOne();
    assertThat(graph.anomalies().examples())
        .singleElement()
        .asString()
        .contains("\"a\"", "\"b\"", "\"c\"");
  }

  @Test
  void anElementMayWrapPastTheGreatestFingerprint() {
    long last = Long.MAX_VALUE - 5;
    SparseGraph graph =
        SparseGraph.builder(RANKING, true)
            .add(100, id("a"), list(Scores.element(last, 0), Scores.element(FAR, 1000)))
            .add(FAR, id("b"), list(100))
            .add(last, id("c"), list(Scores.element(100, 0)))
            .build();

    assertThat(scores(graph)).isEqualTo(Map.of(List.of("a", "c"), 0, List.of("a", "b"), 1000));
  }

  /** Also checks that both ends of an edge agree. */
  private static Map<List<String>, Integer> scores(SparseGraph graph) {
    Map<List<String>, Integer> scores = new HashMap<>();
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
        int other = graph.target(edge);
        assertThat(graph.score(graph.edgeBetween(other, vertex))).isEqualTo(graph.score(edge));
        if (graph.id(vertex).compareTo(graph.id(other)) < 0) {
          assertThat(scores.put(List.of(graph.id(vertex), graph.id(other)), graph.score(edge)))
              .isNull();
        }
      }
    }
    return scores;
  }

  private static Recovery list(long... elements) {
    Arrays.sort(elements);
    return new Recovery(elements.length, 0, false, Standing.INTERESTING, elements, List.of());
  }

  private static Recovery sketch() {
    return new Recovery(1, 0, true, Standing.UNINTERESTING, new long[0], List.of());
  }

  private static byte[] id(String id) {
    return id.getBytes(UTF_8);
  }
}

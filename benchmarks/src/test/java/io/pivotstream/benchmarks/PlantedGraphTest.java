package io.pivotstream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.sketch.Budget;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlantedGraphTest {
  private final PlantedGraph graph = new PlantedGraph(2_000, 20_000, 1);
  private final EdgeList edges = graph.edges();

  @Test
  void hasTheEdgesAskedForWithSkewedDegrees() {
    int[] degrees = new int[edges.vertexCount()];
    for (int edge = 0; edge < edges.size(); edge++) {
      assertThat(edges.u(edge)).isLessThan(edges.v(edge));
      degrees[edges.u(edge)]++;
      degrees[edges.v(edge)]++;
    }
    Arrays.sort(degrees);

    assertThat(set(edges)).hasSize(20_000);
    assertThat(degrees[degrees.length - 1]).isGreaterThan(20 * degrees[degrees.length / 2]);
  }

  @Test
  void aChangeRemovesPresentEdgesAndAddsAbsentOnes() {
    PlantedGraph.Change change = graph.change(0.1, 2);
    Set<Long> expected = set(edges);

    assertThat(set(change.added())).hasSize(1_000).noneMatch(expected::contains);
    assertThat(set(change.removed())).hasSize(1_000).allMatch(expected::remove);
    expected.addAll(set(change.added()));
    assertThat(set(change.result())).isEqualTo(expected);
  }

  @Test
  void costCountsEveryPairThatDisagrees() {
    int[] planted = graph.planted();
    Set<Long> present = set(edges);
    long disagreements = 0;
    for (int u = 0; u < planted.length; u++) {
      for (int v = 0; v < u; v++) {
        disagreements +=
            present.contains(EdgeList.pack(u, v)) != (planted[u] == planted[v]) ? 1 : 0;
      }
    }

    assertThat(edges.cost(planted)).isEqualTo(disagreements);
  }

  @Test
  void leidenBeatsThePlantedClustersAndRefinementBeatsLeiden() {
    assertThat(cost(Contender.LEIDEN)).isLessThan(edges.cost(graph.planted()));
    assertThat(cost(Contender.NORMAL)).isLessThan(cost(Contender.LEIDEN));
  }

  private long cost(Contender contender) {
    return edges.cost(contender.load(edges, EdgeList::id, 1, Budget.DEFAULT).get());
  }

  private static Set<Long> set(EdgeList list) {
    return new HashSet<>(IntStream.range(0, list.size()).mapToObj(list::packed).toList());
  }
}

package io.pivotstream.run.gather;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.client.RefusedException;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.Method;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import org.junit.jupiter.api.Test;

class HeapBudgetTest {
  @Test
  void theEdgesThatRefinementWouldGuessCountAgainstTheHeap() {
    SparseGraph mostlyUnknown =
        Changes.gather(Changes.planted(1, 1_000, 200, 0.9, 0), new Ranking(1, new Budget(8), 1));
    long roomForTheKnownEdges = 1 << 20;

    assertThatCode(
            () ->
                new HeapBudget(roomForTheKnownEdges).prepareToSolve(mostlyUnknown, 0, Method.PIVOT))
        .doesNotThrowAnyException();
    assertThatThrownBy(
            () ->
                new HeapBudget(roomForTheKnownEdges)
                    .prepareToSolve(mostlyUnknown, 0, Method.REFINED))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("-Xmx");
  }

  @Test
  void rulesCountAgainstTheHeap() {
    SparseGraph graph =
        Changes.gather(Changes.planted(1, 10, 5, 1, 0), new Ranking(1, Budget.DEFAULT, 1));

    assertThatCode(() -> new HeapBudget(1 << 20).prepareToSolve(graph, 1 << 19, Method.REFINED))
        .doesNotThrowAnyException();
    assertThatThrownBy(() -> new HeapBudget(1 << 20).prepareToSolve(graph, 1 << 20, Method.REFINED))
        .hasMessageContaining("-Xmx");
  }
}

package io.pivotstream.http.graph;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.http.rules.RuleWithId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A vertex, and why it sits where it does.
 *
 * @param cluster absent for a vertex that no run has seen
 * @param complete whether all of its edges are known
 * @param changedSinceRun whether the edges shown are newer than the label, as after a takeover, or
 *     in a cluster that updates have had to hold still
 * @param nextBest the cheapest other cluster that it has a known edge into
 * @param prices absent, with {@code alone}, where every disagreement costs 1
 * @param alone what it would add to the objective in a cluster of its own
 * @param rivals {@code nextBest} and the few after it; absent if there are no {@code prices} and
 *     nothing bars {@code nextBest}
 * @param heldBy the first few {@code same} rules about it that the run applied; absent if none
 */
public record VertexReport(
    String run,
    String vertex,
    @Nullable String cluster,
    int degree,
    int knownDegree,
    boolean interesting,
    boolean complete,
    boolean changedSinceRun,
    @Nullable CostInCluster own,
    @Nullable CostInCluster nextBest,
    @Nullable Prices prices,
    @Nullable Double alone,
    @Nullable List<CostInCluster> rivals,
    @Nullable List<RuleWithId> heldBy) {

  static final int RIVALS = 5;

  static VertexReport of(GraphView view, String id) {
    int vertex = view.vertex(id);
    int own = view.clusters().of(vertex);
    VertexRules rules = new VertexRules(view, id);
    CostInCluster.Choices choices = new CostInCluster.Choices(view, vertex, own, rules);
    List<CostInCluster> rivals = choices.rivals(RIVALS);
    CostInCluster nextBest = rivals.isEmpty() ? null : rivals.get(0);
    boolean barred = nextBest != null && nextBest.barredBy() != null;
    Prices prices = view.unusualPrices();
    return new VertexReport(
        view.run(),
        id,
        view.label(vertex),
        view.graph().degree(vertex),
        view.graph().knownDegree(vertex),
        view.graph().interesting(vertex),
        view.graph().complete(vertex),
        !view.graph().isSettled(vertex),
        own == GraphView.NONE ? null : choices.in(own),
        nextBest,
        prices,
        prices == null ? null : choices.alone(),
        prices != null || barred ? rivals : null,
        rules.heldBy());
  }
}

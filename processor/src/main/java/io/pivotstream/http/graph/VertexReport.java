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
 * @param changedSinceRun whether the edges shown are newer than the label, as after a takeover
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
    @Nullable Placement own,
    @Nullable Placement nextBest,
    @Nullable Prices prices,
    @Nullable Double alone,
    @Nullable List<Placement> rivals,
    @Nullable List<RuleWithId> heldBy) {

  static final int RIVALS = 5;

  static VertexReport of(IndexedSnapshot view, String id) {
    IndexedSnapshot.Located found = view.locate(id);
    int vertex = found.vertex();
    int own = view.clusterOfMember(found.member());
    VertexRules rules = new VertexRules(view, id);
    Placement.Choices choices = new Placement.Choices(view, vertex, own, rules);
    List<Placement> rivals = choices.rivals(RIVALS);
    Placement nextBest = rivals.isEmpty() ? null : rivals.get(0);
    boolean barred = nextBest != null && nextBest.barredBy() != null;
    Prices prices = view.unusualPrices();
    return new VertexReport(
        view.run(),
        id,
        view.clusterId(own),
        view.degree(vertex),
        view.knownDegree(vertex),
        vertex == IndexedSnapshot.NONE || view.graph().interesting(vertex),
        view.complete(vertex),
        vertex == IndexedSnapshot.NONE
            || found.member() == IndexedSnapshot.NONE
            || !view.labelling().sameNeighbours(found.member(), view.graph().hash(vertex)),
        own == IndexedSnapshot.NONE ? null : choices.in(own),
        nextBest,
        prices,
        prices == null ? null : choices.alone(),
        prices != null || barred ? rivals : null,
        rules.heldBy());
  }
}

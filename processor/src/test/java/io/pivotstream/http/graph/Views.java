package io.pivotstream.http.graph;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.run.PublishedGraph;
import io.pivotstream.run.rules.RuleBook;
import java.util.Map;

final class Views {
  private Views() {}

  /** What queries read after a run with no rules. */
  static GraphView of(SparseGraph graph, Labelling labelling, Options options) {
    ResidentGraph resident = new ResidentGraph(graph, Storage.HEAP).labelled(labelling, null);
    return new GraphView(
        new PublishedGraph(
            "run", resident, options, RuleBook.Version.NONE, Map.of(), Storage.HEAP));
  }
}

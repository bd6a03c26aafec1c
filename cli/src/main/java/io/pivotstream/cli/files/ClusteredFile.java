package io.pivotstream.cli.files;

import io.pivotstream.cli.console.LabelOutput;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.files.LabelWriter;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Ranking;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The outcome of clustering a file, through Kafka or without it. */
record ClusteredFile(Summary summary, SparseGraph graph, Labelling labelling) {
  /** The id of the run that clusters a file. */
  static final String RUN = "cluster";

  private static final int NO_EDGE = -1;

  private record Row(String id, int vertex) {}

  /** Whether the run labelled the vertex. A rule can keep one that has no edge. */
  boolean labels(String id) {
    return labelling.indexOf(graph.ranking().fingerprint(id)) >= 0;
  }

  /** Writes every vertex in the order of the ids, giving each isolated one a cluster of its own. */
  void writeLabels(List<String> isolated, LabelWriter writer) throws IOException {
    List<Row> rows = new ArrayList<>(labelling.size() + isolated.size());
    for (int vertex = 0; vertex < labelling.size(); vertex++) {
      rows.add(new Row(labelling.id(vertex), vertex));
    }
    isolated.forEach(id -> rows.add(new Row(id, NO_EDGE)));
    rows.sort(Comparator.comparing(Row::id, LabelOutput.ID_ORDER));

    Ranking ranking = graph.ranking();
    long unused = labelling.nextCluster();
    for (Row row : rows) {
      double rank = ranking.lowestRank(ranking.fingerprint(row.id()));
      int vertex = row.vertex();
      if (vertex == NO_EDGE) {
        writer.write(row.id(), Labelling.clusterId(unused++), rank, 0, true);
      } else {
        String cluster = Labelling.clusterId(labelling.cluster(vertex));
        writer.write(row.id(), cluster, rank, graph.degree(vertex), graph.interesting(vertex));
      }
    }
    writer.finish();
  }
}

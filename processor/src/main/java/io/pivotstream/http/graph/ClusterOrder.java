package io.pivotstream.http.graph;

import io.pivotstream.clustering.resident.ResidentClusters;
import io.pivotstream.clustering.resident.ResidentGraph;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The clusters of one version of a graph by size, with ties going to the older id. */
final class ClusterOrder {
  private final long version;
  private final int[] largestFirst;

  ClusterOrder(ResidentGraph graph) {
    version = graph.version();
    ResidentClusters clusters = graph.clusters();
    int[] all = clusters.all().toArray();
    long[] sizes = Arrays.stream(all).mapToLong(cluster -> -clusters.size(cluster)).toArray();
    long[] ids = Arrays.stream(all).mapToLong(clusters::id).toArray();
    int[] places = IntStream.range(0, all.length).toArray();
    LongArrays.radixSortIndirect(places, sizes, ids, false);
    largestFirst = Arrays.stream(places).map(place -> all[place]).toArray();
  }

  boolean isCurrent(ResidentGraph graph) {
    return graph.version() == version;
  }

  int largest(int place) {
    return largestFirst[place];
  }
}

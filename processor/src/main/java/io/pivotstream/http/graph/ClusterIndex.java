package io.pivotstream.http.graph;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.run.Snapshot;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A snapshot's clusters, numbered from 0 in order of id. It holds arrays alone, about 10 bytes a
 * vertex and 20 a cluster, so that it does not keep its snapshot alive.
 *
 * <p>A <em>member</em> is an index into the labelling, and a <em>vertex</em> one into the graph.
 * They differ after a takeover, when the graph is newer than the labels.
 */
final class ClusterIndex {
  static final int NONE = -1;

  private final long[] ids;
  private final Members members;
  private final int[] largestFirst;
  private final int[] clusterOfVertex;
  private final int[] partlyKnown;

  ClusterIndex(Snapshot snapshot) {
    Labelling labelling = snapshot.labelling();
    SparseGraph graph = snapshot.graph();
    ids = distinctClusters(labelling);
    int[] clusterOfMember = new int[labelling.size()];
    Arrays.setAll(clusterOfMember, member -> numberOf(labelling.cluster(member)));
    members = Members.of(clusterOfMember, ids.length);
    largestFirst = IntStream.range(0, ids.length).toArray();
    IntArrays.mergeSort(largestFirst, (one, other) -> Integer.compare(size(other), size(one)));
    clusterOfVertex = new int[graph.vertexCount()];
    partlyKnown = new int[ids.length];
    for (int vertex = 0; vertex < clusterOfVertex.length; vertex++) {
      int member = labelling.indexOf(graph.fingerprint(vertex));
      clusterOfVertex[vertex] = member < 0 ? NONE : clusterOfMember[member];
      if (member >= 0 && graph.unknownDegree(vertex) > 0) {
        partlyKnown[clusterOfMember[member]]++;
      }
    }
  }

  int count() {
    return ids.length;
  }

  String id(int cluster) {
    return Labelling.clusterId(ids[cluster]);
  }

  /** The cluster that is published under this id, or {@link #NONE}. */
  int find(String id) {
    int cluster = id.matches("c\\d{1,18}") ? numberOf(Long.parseLong(id.substring(1))) : NONE;
    return cluster != NONE && id(cluster).equals(id) ? cluster : NONE;
  }

  int numberOf(long labellingCluster) {
    return Math.max(NONE, Arrays.binarySearch(ids, labellingCluster));
  }

  /** The cluster at this place by size, with ties going to the older id. */
  int largest(int place) {
    return largestFirst[place];
  }

  int size(int cluster) {
    return members.end(cluster) - members.first(cluster);
  }

  /** In order of fingerprint, which makes the first few a fair sample. */
  int member(int cluster, int place) {
    return members.vertex(members.first(cluster) + place);
  }

  /** {@link #NONE} for a vertex that no run has seen. */
  int clusterOf(int vertex) {
    return clusterOfVertex[vertex];
  }

  /** The members that have unknown edges. Only a pair of two such vertices is in doubt. */
  int partlyKnown(int cluster) {
    return partlyKnown[cluster];
  }

  private static long[] distinctClusters(Labelling labelling) {
    long[] all = new long[labelling.size()];
    Arrays.setAll(all, labelling::cluster);
    Arrays.sort(all);
    int count = 0;
    for (long id : all) {
      if (count == 0 || all[count - 1] != id) {
        all[count++] = id;
      }
    }
    return Arrays.copyOf(all, count);
  }
}

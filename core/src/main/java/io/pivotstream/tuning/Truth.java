package io.pivotstream.tuning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.graph.SparseGraph;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.Map;

/** The true entities of some vertices. Only pairs of those count, and one with no edge is alone. */
final class Truth {
  /** The entity of a vertex that the truth leaves out. */
  static final int UNKNOWN = -1;

  private final Object2IntOpenHashMap<String> entities = new Object2IntOpenHashMap<>();
  private final long pairs;

  Truth(Map<String, String> entityByVertex) {
    entities.defaultReturnValue(UNKNOWN);
    Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
    int[] sizes = new int[entityByVertex.size()];
    long together = 0;
    for (Map.Entry<String, String> row : entityByVertex.entrySet()) {
      numbers.putIfAbsent(row.getValue(), numbers.size());
      int entity = numbers.getInt(row.getValue());
      entities.put(row.getKey(), entity);
      together += sizes[entity]++;
    }
    pairs = together;
  }

  /** The pairs that belong together. */
  long pairs() {
    return pairs;
  }

  int entity(byte[] id) {
    return entities.getInt(new String(id, UTF_8));
  }

  /** Each vertex's entity. */
  int[] entities(SparseGraph graph) {
    int[] found = new int[graph.vertexCount()];
    Arrays.setAll(found, vertex -> entities.getInt(graph.id(vertex)));
    return found;
  }

  /** Compares a graph's clusters with its {@link #entities}. */
  Pairwise compare(int[] clusters, int[] entityOf) {
    int[] sizes = new int[clusters.length];
    Long2IntOpenHashMap overlaps = new Long2IntOpenHashMap();
    long claimed = 0;
    long right = 0;
    for (int vertex = 0; vertex < clusters.length; vertex++) {
      if (entityOf[vertex] != UNKNOWN) {
        claimed += sizes[clusters[vertex]]++;
        right += overlaps.addTo((long) clusters[vertex] * entities.size() + entityOf[vertex], 1);
      }
    }
    return Pairwise.of(right, claimed, pairs);
  }
}

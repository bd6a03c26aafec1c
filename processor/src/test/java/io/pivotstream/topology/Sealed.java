package io.pivotstream.topology;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.cuts.Adjacency;
import io.pivotstream.topology.cuts.CutUnavailableException;
import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.cuts.SealedPages;
import io.pivotstream.topology.format.Output;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/** What the interactive query gives for a graph that has one partition. */
public record Sealed(SparseGraph graph, Map<Integer, RouterProgress> routers) {
  public static Sealed gather(ReadOnlyKeyValueStore<Bytes, byte[]> store, Ranking ranking, long cut)
      throws CutUnavailableException {
    SparseGraph.Builder graph = SparseGraph.builder(ranking);
    List<Adjacency.End> ends = new ArrayList<>();
    try (SealedPages pages = SealedPages.open(store, ranking, cut)) {
      pages.send(
          frame ->
              Adjacency.read(
                      new Output(0).put(frame).toBytes(),
                      ranking.seed(),
                      (fingerprint, id, other, recovery) -> graph.add(fingerprint, id, recovery))
                  .ifPresent(ends::add));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Sealed(graph.addCostSketch(ends.get(0).costSketch()).build(), ends.get(0).routers());
  }

  /** The known edges, in the form that {@code Changes.adjacency} gives. */
  public Map<String, Map<String, Integer>> adjacency() {
    Map<String, Map<String, Integer>> adjacency = new HashMap<>();
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      Map<String, Integer> neighbours = new HashMap<>();
      for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
        neighbours.put(graph.id(graph.target(edge)), 1);
      }
      adjacency.put(graph.id(vertex), neighbours);
    }
    return adjacency;
  }
}

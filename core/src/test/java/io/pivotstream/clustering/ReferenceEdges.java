package io.pivotstream.clustering;

import io.pivotstream.files.GraphFile;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.testing.ReferenceGraphs;
import java.util.List;
import java.util.stream.IntStream;

/** One of the {@link ReferenceGraphs}, as a stream of additions. */
final class ReferenceEdges {
  private ReferenceEdges() {}

  static List<EdgeChange> read(String name) {
    GraphFile file = GraphFile.read(ReferenceGraphs.path(name), ReadOptions.DEFAULT);
    return IntStream.range(0, file.size())
        .mapToObj(edge -> EdgeChange.add(file.id(file.u(edge)), file.id(file.v(edge))))
        .toList();
  }
}

package io.pivotstream.topology;

import static io.pivotstream.topology.DrivenTopology.NAMES;
import static io.pivotstream.topology.DrivenTopology.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Reject;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.SequentialPivot;
import io.pivotstream.topology.cuts.CutUnavailableException;
import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.format.Format;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;

class GraphTopologyTest {
  private static final Ranking EVERYTHING = new Ranking(1, Budget.UNLIMITED, 1);

  @Property(seed = "1", tries = 6, shrinking = ShrinkingMode.OFF)
  void clustersAsTheSequentialAlgorithmWhileVerticesAreSketchedAndComeBack(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int budget) throws Exception {
    Ranking ranking = new Ranking(seed, new Budget(budget), 1);
    List<EdgeChange> growth = Changes.random(seed, 40, 700, 0.1);
    List<EdgeChange> edges = Changes.edges(growth);
    List<EdgeChange> decay =
        edges.stream().skip(40).map(edge -> EdgeChange.remove(edge.u(), edge.v())).toList();

    try (DrivenTopology topology = new DrivenTopology(ranking, EdgeSemantics.COUNTED)) {
      topology.send(growth);
      SparseGraph grown = topology.cutAndGather().graph();
      topology.send(decay);
      SparseGraph decayed = topology.cutAndGather().graph();

      assertThat(pivot(grown)).isEqualTo(SequentialPivot.cluster(growth, ranking));
      assertThat(pivot(decayed)).isEqualTo(SequentialPivot.cluster(edges.subList(0, 40), ranking));
      assertThat(grown.sketchedVertices()).isGreaterThan(grown.vertexCount() / 2);
      assertThat(decayed.interestingVertices()).isGreaterThan(grown.interestingVertices());
    }
  }

  @Test
  void whatFollowsTheBarrierWaitsForTheNextCut() throws Exception {
    // Long ids fill the router's log, so that batches reach the vertex task while it is sealed.
    List<EdgeChange> changes =
        IntStream.range(0, 300)
            .mapToObj(index -> EdgeChange.add("u".repeat(900) + index, "v".repeat(900) + index / 3))
            .toList();
    try (DrivenTopology topology = new DrivenTopology(EVERYTHING, EdgeSemantics.COUNTED)) {
      topology.send(changes.subList(0, 100));
      topology.takeCut();
      topology.send(changes.subList(100, 300));

      Sealed first = topology.gather();
      assertThat(first.adjacency()).isEqualTo(Changes.adjacency(changes.subList(0, 100)));
      assertThat(first.routers().get(0).offset()).isEqualTo(100);

      topology.release();
      assertThatThrownBy(topology::gather).isInstanceOf(CutUnavailableException.class);
      assertThat(topology.cutAndGather().adjacency()).isEqualTo(Changes.adjacency(changes));
    }
  }

  @Test
  void badRecordsAreRejectedAndTheStreamGoesOn() throws Exception {
    try (DrivenTopology topology = new DrivenTopology(EVERYTHING, EdgeSemantics.COUNTED)) {
      topology.send(List.of(EdgeChange.add("a", "b"), EdgeChange.add("a", "a")));
      topology.input(TOPICS.edges()).pipeInput(bytes("its key"), bytes("{\"u\":"));
      topology.input(TOPICS.control()).pipeInput(bytes("{\"command\":\"explode\"}"));
      topology.input(TOPICS.control()).pipeInput(bytes("{\"command\":\"cluster\"}"));
      topology.send(List.of(EdgeChange.add("b", "c")));

      Sealed sealed = topology.cutAndGather();
      assertThat(sealed.adjacency().get("b")).containsOnlyKeys("a", "c");
      assertThat(sealed.routers()).isEqualTo(Map.of(0, new RouterProgress(4, 1, 1)));

      List<TestRecord<byte[], byte[]>> rejects = topology.output(TOPICS.rejects());
      assertThat(rejects).hasSize(2);
      assertThat(rejects.get(0).key()).isEqualTo(bytes("its key"));
      Reject edge = Json.read(rejects.get(0).value(), Reject.class);
      assertThat(edge.topic()).isEqualTo(TOPICS.edges());
      assertThat(edge.offset()).isEqualTo(2);
      assertThat(Base64.getDecoder().decode(edge.value())).isEqualTo(bytes("{\"u\":"));
      assertThat(Json.read(rejects.get(1).value(), Reject.class).reason()).contains("explode");
    }
  }

  @Test
  void aHugeKeyOrHeaderMakesNoHugeRecord() throws Exception {
    try (DrivenTopology topology = new DrivenTopology(EVERYTHING, EdgeSemantics.COUNTED)) {
      for (byte[] value : List.of(Json.write(EdgeChange.add("a", "b")), new byte[900_000])) {
        var headers = new RecordHeaders().add("trace", new byte[900_000]);
        IntStream.range(0, 200_000).forEach(index -> headers.add("h" + index, null));
        topology
            .input(TOPICS.edges())
            .pipeInput(new TestRecord<>(new byte[900_000], value, headers));
      }

      List<TestRecord<byte[], byte[]>> written = new ArrayList<>(topology.output(TOPICS.rejects()));
      assertThat(written).hasSize(1);
      written.addAll(topology.output(NAMES.routerChangelog()));
      assertThat(written)
          .hasSizeGreaterThan(1)
          .allSatisfy(
              record -> {
                assertThat(record.headers()).isEmpty();
                assertThat(record.key().length + record.value().length)
                    .isLessThan(Format.MAX_BYTES);
              });
    }
  }

  @Test
  void theLastChangeToAnEdgeWinsInASet() throws Exception {
    try (DrivenTopology topology = new DrivenTopology(EVERYTHING, EdgeSemantics.SET)) {
      topology.send(
          List.of(
              EdgeChange.add("a", "b"),
              EdgeChange.add("b", "a"),
              EdgeChange.remove("a", "b"),
              EdgeChange.remove("c", "d"),
              EdgeChange.remove("c", "d"),
              EdgeChange.add("d", "c"),
              EdgeChange.add("c", "d")));

      Sealed sealed = topology.cutAndGather();
      assertThat(sealed.adjacency())
          .isEqualTo(Changes.adjacency(List.of(EdgeChange.add("c", "d"))));
      assertThat(sealed.graph().anomalies().examples()).isEmpty();
    }
  }

  private static Set<Set<String>> pivot(SparseGraph graph) {
    Options options = new Options(Method.PIVOT, Effort.NORMAL, false);
    return Changes.clusters(Solver.solve(graph, Labelling.empty(), options).labelling());
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}

package io.pivotstream.clustering.graph;

import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Recovery;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** What the vertices report in a gather, and how that becomes one consistent graph. */
final class GraphAssembler {
  private final Ranking ranking;
  private final boolean weighted;
  private final VertexTable.Builder table = VertexTable.builder();
  private final LongArrayList degrees = new LongArrayList();
  private final BitSet interesting = new BitSet();
  private final BitSet sketched = new BitSet();
  private final BitSet unrecovered = new BitSet();
  private final IntArrayList offsets = IntArrayList.of(0);
  private final ElementBlocks elements = new ElementBlocks();

  // The miscounts that lists show, and whose list shows each.
  private final List<Recovery.Miscount> shown = new ArrayList<>();
  private final IntArrayList shownBy = new IntArrayList();

  private final CostSketch costSketch;
  private boolean hasCostSketch;
  private boolean assembled;
  private boolean repeatsExpected;

  GraphAssembler(Ranking ranking, boolean weighted) {
    this.weighted = weighted;
    this.ranking = ranking;
    this.costSketch = new CostSketch(ranking.seed());
  }

  void add(long fingerprint, byte[] id, Recovery recovery) {
    int vertex = degrees.size();
    table.add(fingerprint, id, hash(recovery));
    degrees.add(recovery.degree());
    if (recovery.sketched()) {
      sketched.set(vertex);
    }
    if (recovery.standing() == Recovery.Standing.INTERESTING) {
      interesting.set(vertex);
      elements.append(recovery.neighbours());
    } else if (recovery.standing() == Recovery.Standing.UNRECOVERED) {
      unrecovered.set(vertex);
    }
    offsets.add(elements.size());
    for (Recovery.Miscount miscount : recovery.miscounts()) {
      shown.add(miscount);
      shownBy.add(vertex);
    }
  }

  void expectRepeats(boolean expected) {
    repeatsExpected = expected;
  }

  void addCostSketch(CostSketch part) {
    costSketch.addAll(part);
    hasCostSketch = true;
  }

  SparseGraph assemble() {
    if (assembled) {
      throw new IllegalStateException("A builder builds one graph.");
    }
    assembled = true;
    VertexTable reported = table.build();
    AnomalyLog log = new AnomalyLog(reported);
    unrecovered.stream().forEach(log::unrecovered);
    Miscounts miscounts = new Miscounts(reported, weighted, costSketch, log);
    for (int i = 0; i < shown.size(); i++) {
      miscounts.settle(shownBy.getInt(i), shown.get(i), sketched);
    }
    OffsetArrays known = resolveNeighbours(reported, miscounts, log).symmetric(interesting, log);

    // A sketch's degree is a net count, which false removals can push below its known edges.
    int[] kept =
        IntStream.range(0, reported.size())
            .filter(v -> known.degree(v) > 0 || (!interesting.get(v) && degrees.getLong(v) > 0))
            .toArray();
    int[] keptDegrees = new int[kept.length];
    long[] unknownDegrees = new long[kept.length];
    BitSet keptInteresting = new BitSet(kept.length);
    int keptSketched = 0;
    for (int vertex = 0; vertex < kept.length; vertex++) {
      int report = kept[vertex];
      long degree = degrees.getLong(report);
      keptDegrees[vertex] =
          (int) Math.min(Integer.MAX_VALUE, Math.max(degree, known.degree(report)));
      if (interesting.get(report)) {
        keptInteresting.set(vertex);
      } else {
        unknownDegrees[vertex] =
            Math.max(0, degree - miscounts.surplus(report) - known.degree(report));
      }
      keptSketched += sketched.get(report) ? 1 : 0;
    }

    VertexTable vertices = reported.select(kept);
    OffsetArrays adjacency = known.select(kept);
    ResidualSketch residual =
        hasCostSketch && keptInteresting.cardinality() < kept.length - 1
            ? ResidualSketch.of(costSketch, vertices, adjacency)
            : null;
    UnknownEdges unknown =
        new UnknownEdges(
            ranking.seed(),
            weighted,
            vertices,
            keptInteresting,
            unknownDegrees,
            residual,
            miscounts.pattern(adjacency.offsets[kept.length] / 2));
    return new SparseGraph(
        ranking,
        vertices,
        adjacency,
        keptDegrees,
        keptInteresting,
        keptSketched,
        unknown,
        repeatsExpected ? log.toAnomalies().withoutRepeats() : log.toAnomalies());
  }

  private OffsetArrays resolveNeighbours(
      VertexTable vertices, Miscounts miscounts, AnomalyLog log) {
    OffsetArrays resolved =
        weighted
            ? new ElementResolver(vertices, interesting, offsets.toIntArray(), elements, log)
                .resolve(
                    (vertex, neighbour, score, highest) ->
                        miscounts.settleLowerScore(vertex, neighbour, score, highest, interesting))
            : new OffsetArrays(offsets.toIntArray(), elements.indexAll(vertices), null);
    elements.clear();
    return resolved;
  }

  /** A recovery's hash is a sum, in which one score's rise would hide another's fall. */
  private long hash(Recovery recovery) {
    long hash = recovery.hash();
    if (weighted) {
      for (long element : recovery.neighbours()) {
        hash += HashCommon.murmurHash3(element);
      }
    }
    return hash;
  }
}

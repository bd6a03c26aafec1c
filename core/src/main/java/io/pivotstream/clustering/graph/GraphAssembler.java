package io.pivotstream.clustering.graph;

import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Recovery;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** What the vertices report in a gather, and how that becomes one consistent graph. */
final class GraphAssembler {
  /** Neighbours wait in blocks, so that growing never needs room for two copies of them. */
  private static final int BLOCK = 1 << 12;

  private final Ranking ranking;
  private final VertexTable.Builder table = VertexTable.builder();
  private final LongArrayList degrees = new LongArrayList();
  private final BitSet interesting = new BitSet();
  private final BitSet sketched = new BitSet();
  private final BitSet unrecovered = new BitSet();
  private final IntArrayList offsets = IntArrayList.of(0);
  private final List<long[]> neighbourBlocks = new ArrayList<>();
  private final Miscounts miscounts = new Miscounts();
  private final CostSketch costSketch;
  private boolean hasCostSketch;
  private boolean assembled;
  private int halfEdges;

  GraphAssembler(Ranking ranking) {
    this.ranking = ranking;
    this.costSketch = new CostSketch(ranking.seed());
  }

  void add(long fingerprint, byte[] id, Recovery recovery) {
    int vertex = degrees.size();
    table.add(fingerprint, id, recovery.hash());
    degrees.add(recovery.degree());
    if (recovery.sketched()) {
      sketched.set(vertex);
    }
    if (recovery.standing() == Recovery.Standing.INTERESTING) {
      interesting.set(vertex);
      append(recovery.neighbours());
    } else if (recovery.standing() == Recovery.Standing.UNRECOVERED) {
      unrecovered.set(vertex);
    }
    offsets.add(halfEdges);
    for (Recovery.Miscount miscount : recovery.miscounts()) {
      miscounts.add(vertex, miscount);
    }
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
    long[] surplus = miscounts.settle(reported, sketched, costSketch, log);
    OffsetArrays known =
        new OffsetArrays(offsets.toIntArray(), resolveNeighbours(reported))
            .symmetric(interesting, log);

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
        unknownDegrees[vertex] = Math.max(0, degree - surplus[report] - known.degree(report));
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
        log.toAnomalies());
  }

  private void append(long[] neighbours) {
    SparseGraph.requireRoom((long) halfEdges + neighbours.length);
    for (int done = 0; done < neighbours.length; ) {
      int position = halfEdges % BLOCK;
      if (position == 0) {
        neighbourBlocks.add(new long[BLOCK]);
      }
      int count = Math.min(neighbours.length - done, BLOCK - position);
      System.arraycopy(neighbours, done, neighbourBlocks.get(halfEdges / BLOCK), position, count);
      done += count;
      halfEdges += count;
    }
  }

  private int[] resolveNeighbours(VertexTable vertices) {
    int[] targets = new int[halfEdges];
    IntStream.range(0, neighbourBlocks.size())
        .parallel()
        .forEach(
            block -> {
              long[] fingerprints = neighbourBlocks.get(block);
              int start = block * BLOCK;
              int count = Math.min(BLOCK, targets.length - start);
              vertices.indexAll(fingerprints, count, targets, start);
            });
    neighbourBlocks.clear();
    return targets;
  }
}

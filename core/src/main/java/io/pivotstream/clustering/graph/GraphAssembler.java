package io.pivotstream.clustering.graph;

import io.pivotstream.clustering.storage.LongArray;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Recovery;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What the vertices report in a gather, and how that becomes one consistent graph. */
final class GraphAssembler {
  private final Ranking ranking;
  private final boolean weighted;
  private final Storage storage;
  private final VertexTable.Builder table;
  private final LongArrayList degrees = new LongArrayList();
  private final BitSet interesting = new BitSet();
  private final BitSet sketched = new BitSet();
  private final BitSet unrecovered = new BitSet();
  private final IntArrayList offsets = IntArrayList.of(0);
  private final LongArray elements;

  /** For each miscount that a list shows: its vertex, the neighbour and the count. */
  private final LongArray shown;

  private long shownLength;

  private final CostSketch costSketch;
  private boolean hasCostSketch;
  private boolean assembled;
  private boolean repeatsExpected;

  GraphAssembler(Ranking ranking, boolean weighted, Storage storage) {
    this.storage = storage;
    this.table = VertexTable.builder(storage);
    this.elements = storage.longs(0);
    this.shown = storage.longs(0);
    this.weighted = weighted;
    this.ranking = ranking;
    this.costSketch = new CostSketch(ranking.seed());
  }

  void add(long fingerprint, byte[] id, Recovery recovery) {
    int vertex = degrees.size();
    table.add(fingerprint, id, hash(recovery), recovery.hash());
    int end = offsets.getInt(vertex);
    degrees.add(recovery.degree());
    if (recovery.sketched()) {
      sketched.set(vertex);
    }
    if (recovery.standing() == Recovery.Standing.INTERESTING) {
      interesting.set(vertex);
      long[] neighbours = recovery.neighbours();
      SparseGraph.requireRoom((long) end + neighbours.length);
      elements.ensure((long) end + neighbours.length);
      elements.write(end, neighbours, 0, neighbours.length);
      end += neighbours.length;
    } else if (recovery.standing() == Recovery.Standing.UNRECOVERED) {
      unrecovered.set(vertex);
    }
    offsets.add(end);
    for (Recovery.Miscount miscount : recovery.miscounts()) {
      shown.ensure(shownLength + 3);
      shown.set(shownLength++, vertex);
      shown.set(shownLength++, miscount.neighbour());
      shown.set(shownLength++, miscount.count());
    }
  }

  void expectNeighbours(long count) {
    elements.reserve(count);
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
    Miscounts miscounts = new Miscounts(reported, weighted, interesting, costSketch, log, storage);
    for (long i = 0; i < shownLength; i += 3) {
      miscounts.settle((int) shown.get(i), shown.get(i + 1), shown.get(i + 2), sketched);
    }
    shown.free();
    OffsetArrays known =
        resolveNeighbours(reported, miscounts, log).symmetric(interesting, log, storage);

    // A sketch's degree is a net count, which false removals can push below its known edges.
    IntPredicate exists =
        v -> known.degree(v) > 0 || (!interesting.get(v) && degrees.getLong(v) > 0);
    int[] kept = IntStream.range(0, reported.size()).filter(exists).toArray();
    VertexTable dropped =
        reported.select(IntStream.range(0, reported.size()).filter(exists.negate()).toArray());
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
            ? ResidualSketch.of(costSketch, ranking.seed(), vertices, adjacency)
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
        repeatsExpected ? log.toAnomalies().withoutRepeats() : log.toAnomalies(),
        new MiscountedEdges(miscounts.counts(), dropped, repeatsExpected),
        storage);
  }

  private OffsetArrays resolveNeighbours(
      VertexTable vertices, Miscounts miscounts, AnomalyLog log) {
    int[] starts = offsets.toIntArray();
    OffsetArrays resolved;
    if (weighted) {
      resolved =
          new ElementResolver(vertices, interesting, starts, elements, log)
              .resolve(miscounts::settleLowerScore, storage);
    } else {
      resolved = OffsetArrays.empty(starts, false, storage);
      vertices.indexAll(elements, starts[starts.length - 1], resolved.targets);
    }
    elements.free();
    return resolved;
  }

  /** A recovery's hash is a sum, in which one score's rise would hide another's fall. */
  private long hash(Recovery recovery) {
    long hash = recovery.hash();
    if (weighted) {
      for (long element : recovery.neighbours()) {
        hash += SparseGraph.scoreHash(element);
      }
    }
    return hash;
  }
}

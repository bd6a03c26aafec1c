package io.pivotstream.benchmarks;

import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Neighbourhood;
import io.pivotstream.sketch.Ranking;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * What {@link SketchBenchmark} times. Each operation is what ingest does to a vertex: it reads the
 * stored sketch, applies a batch, and writes the result.
 */
@State(Scope.Thread)
public class SketchOperations {
  static final int SMALL_BATCH = 16;

  private static final Ranking RANKING = new Ranking(1, Budget.DEFAULT, 1);

  @Param({"128", "1024", "8192"})
  public int capacity;

  private long[] stored = {};
  private long[] fresh = {};
  private ByteBuffer overfull = ByteBuffer.allocate(0);
  private ByteBuffer oneOver = overfull;
  private ByteBuffer out = overfull;

  @Setup
  public void fill() {
    stored = fingerprints("stored", 2 * capacity);
    fresh = fingerprints("fresh", capacity);
    Neighbourhood vertex = Neighbourhood.empty(capacity);
    vertex.apply(stored, stored.length, stored, 0);
    overfull = ByteBuffer.allocate(vertex.byteSize());
    vertex.write(overfull);

    int surplus = capacity - 1;
    vertex.apply(stored, 0, stored, surplus);
    oneOver = ByteBuffer.allocate(vertex.byteSize());
    vertex.write(oneOver);
    stored[0] = stored[surplus];
    out = ByteBuffer.allocate(2 * overfull.capacity());
  }

  private static long[] fingerprints(String prefix, int count) {
    return IntStream.range(0, count).mapToLong(i -> RANKING.fingerprint(prefix + i)).toArray();
  }

  /** As many changes as the capacity, a tenth of them removals. */
  @Benchmark
  public ByteBuffer update() {
    return fold(overfull, capacity - capacity / 10, capacity / 10, true);
  }

  /** A batch that is too small to amortise anything. */
  @Benchmark
  public ByteBuffer smallUpdate() {
    return fold(overfull, SMALL_BATCH - 2, 2, true);
  }

  /** The one removal that brings the degree down to the capacity. */
  @Benchmark
  public ByteBuffer decode() {
    return fold(oneOver, 0, 1, false);
  }

  private ByteBuffer fold(ByteBuffer state, int additions, int removals, boolean endsSketched) {
    Neighbourhood vertex = Neighbourhood.read(state.rewind(), capacity);
    vertex.apply(fresh, additions, stored, removals);
    if (vertex.sketched() != endsSketched) {
      throw new IllegalStateException("The vertex ended in the wrong form.");
    }
    vertex.write(out.clear());
    return out;
  }
}

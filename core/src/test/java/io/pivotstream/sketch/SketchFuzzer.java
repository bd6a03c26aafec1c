package io.pivotstream.sketch;

import static io.pivotstream.sketch.Neighbourhoods.EVERYONE;
import static io.pivotstream.sketch.Neighbourhoods.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Any bytes are state that can be used and written again, or fail as the decoders say they do. */
public final class SketchFuzzer {
  private static final int CAPACITY = 4;

  private SketchFuzzer() {}

  public static List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    long[] ids = IntStream.range(0, 9).mapToLong(i -> EVERYONE.fingerprint("v" + i)).toArray();
    CostSketch costs = new CostSketch(EVERYONE.seed());
    for (int added = 1; added < ids.length; added++) {
      Neighbourhood neighbourhood = Neighbourhood.empty(CAPACITY);
      neighbourhood.apply(ids.clone(), added, new long[] {ids[8]}, added % 2);
      seeds.add(bytes(neighbourhood));
      costs.add(ids[0], ids[added], added - 4);
    }
    seeds.add(costs.toBytes());
    return seeds;
  }

  public static void check(byte[] bytes) {
    readNeighbourhood(bytes);
    readCostSketch(bytes);
  }

  private static void readNeighbourhood(byte[] bytes) {
    ByteBuffer skipped = ByteBuffer.wrap(bytes);
    ByteBuffer read = ByteBuffer.wrap(bytes);
    Neighbourhood neighbourhood;
    try {
      Neighbourhood.skip(skipped);
      neighbourhood = Neighbourhood.read(read, CAPACITY);
    } catch (IllegalArgumentException | BufferUnderflowException expected) {
      return;
    }
    assertThat(read.position()).isEqualTo(skipped.position());
    long hash = neighbourhood.recover(EVERYONE, 1).hash();
    long edge = EVERYONE.fingerprint("v0");

    neighbourhood.apply(new long[0], 0, new long[] {edge}, 1);
    neighbourhood.apply(new long[] {edge}, 1, new long[0], 0);

    Recovery again =
        Neighbourhood.read(ByteBuffer.wrap(bytes(neighbourhood)), CAPACITY).recover(EVERYONE, 1);
    assertThat(again.hash()).isEqualTo(hash);
    assertThat(again.neighbours()).isSorted().doesNotHaveDuplicates();
  }

  private static void readCostSketch(byte[] bytes) {
    CostSketch sketch;
    try {
      sketch = CostSketch.fromBytes(EVERYONE.seed(), bytes);
    } catch (IllegalArgumentException expected) {
      return;
    }
    byte[] written = sketch.toBytes();
    assertThat(CostSketch.fromBytes(EVERYONE.seed(), written).toBytes()).isEqualTo(written);
  }
}

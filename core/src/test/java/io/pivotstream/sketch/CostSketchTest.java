package io.pivotstream.sketch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CostSketchTest {
  private static final long SEED = 7;

  /** Stored by the first release. It must stay readable, and new changes must cancel it. */
  private static final String GOLDEN = "0163cbe1e400e5050100f49101d80400e1de0102";

  @Test
  void storedBytesStayAsTheyAre() {
    CostSketch sketch = new CostSketch(SEED);
    addGoldenEdges(sketch, 1);
    assertThat(HexFormat.of().formatHex(sketch.toBytes())).isEqualTo(GOLDEN);

    CostSketch stored = CostSketch.fromBytes(SEED, HexFormat.of().parseHex(GOLDEN));
    addGoldenEdges(stored, -1);
    assertThat(stored.counters()).isEqualTo(new int[CostSketch.WIDTH]);
  }

  @Test
  void partsAddUpToTheWholeWhicheverEndComesFirst() {
    Random random = new Random(1);
    CostSketch whole = new CostSketch(SEED);
    CostSketch[] parts = {new CostSketch(SEED), new CostSketch(SEED)};
    for (int i = 0; i < 10_000; i++) {
      long u = random.nextLong();
      long v = random.nextLong();
      parts[random.nextInt(2)].add(v, u, 1);
      if (random.nextBoolean()) {
        whole.add(u, v, 1);
      } else {
        parts[random.nextInt(2)].add(u, v, -1);
      }
    }
    parts[0].addAll(parts[1]);
    assertThat(parts[0].toBytes()).isEqualTo(whole.toBytes());
  }

  @Test
  void theSquaresOfTheCountersCountTheEdgesOfAClique() {
    long[] vertices = new Random(2).longs(1000).toArray();
    CostSketch sketch = new CostSketch(SEED);
    for (int u = 0; u < vertices.length; u++) {
      for (int v = 0; v < u; v++) {
        sketch.add(vertices[u], vertices[v], 1);
      }
    }
    assertThat(Arrays.stream(sketch.counters()).map(counter -> counter * counter).sum())
        .isCloseTo(499_500, withinPercentage(2));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 100, 50_000, 2_000_000})
  void bytesReadBackAndGrowOnlyWithTheEdges(int edges) {
    Random random = new Random(edges);
    CostSketch sketch = new CostSketch(SEED);
    for (int i = 0; i < edges; i++) {
      sketch.add(random.nextLong(), random.nextLong(), 1);
    }
    byte[] bytes = sketch.toBytes();
    assertThat(CostSketch.fromBytes(SEED, bytes).counters()).isEqualTo(sketch.counters());
    assertThat(bytes.length).isLessThanOrEqualTo(Math.min(5 + 5 * edges, 100_000));
  }

  @ParameterizedTest
  @CsvSource({"00, cut short", "0000, corrupt", "0081800402, corrupt", "8080808020, corrupt"})
  void corruptCountersAreRefused(String counters, String reason) {
    byte[] bytes = HexFormat.of().parseHex(GOLDEN.substring(0, 10) + counters);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CostSketch.fromBytes(SEED, bytes))
        .withMessageContaining(reason);
  }

  @Test
  void anotherSeedOrFormatIsRefused() {
    byte[] bytes = HexFormat.of().parseHex(GOLDEN);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CostSketch.fromBytes(SEED + 1, bytes))
        .withMessageContaining("another seed");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new CostSketch(SEED).addAll(new CostSketch(SEED + 1)));
    bytes[0] = 2;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CostSketch.fromBytes(SEED, bytes))
        .withMessageContaining("format 2");
  }

  private static void addGoldenEdges(CostSketch sketch, int sign) {
    sketch.add(0x1234_5678_9ABC_DEF1L, 0x8FED_CBA9_8765_4321L, sign);
    sketch.add(0x1234_5678_9ABC_DEF1L, 0x0F1E_2D3C_4B5A_6978L, -sign);
    sketch.add(0xA5A5_5A5A_C3C3_3C3CL, 0x0F1E_2D3C_4B5A_6978L, 300 * sign);
  }
}

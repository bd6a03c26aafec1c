package io.pivotstream.clustering.refine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
  private static final int CORES = 64;

  @Test
  void manyCoresOnALargeGraphHoldLittleHeapForEachVertex() {
    int bytesPerVertex = 16;
    try (Workers workers = new Workers(CORES, 10_000_000)) {
      List<Integer> shares = workers.share(1_000, bytesPerVertex, (from, to) -> to - from);

      assertThat(shares.size() * bytesPerVertex).isBetween(2 * bytesPerVertex, 110);
      assertThat(shares.stream().mapToInt(size -> size).sum()).isEqualTo(1_000);
    }
  }

  @Test
  void aSmallGraphGetsEveryCore() {
    try (Workers workers = new Workers(CORES, 20_000)) {
      assertThat(workers.share(1_000, 16, (from, to) -> to - from)).hasSize(CORES);
    }
  }

  @Test
  void tasksThatMustTakeTurnsAllRunAndKeepTheirOrder() {
    try (Workers workers = new Workers(CORES, 10_000_000)) {
      assertThat(workers.map(7, 50, task -> task))
          .isEqualTo(IntStream.range(0, 7).boxed().toList());
    }
  }
}

package io.pivotstream.clustering.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.clustering.InProcessGraph;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.ScoredPairs;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StorageTest {
  @TempDir Path directory;

  @Test
  void anArrayKeepsItsElementsAsItGrowsOffTheHeapAndAsTheyMove() {
    Random random = new Random(1);
    int[] expected = random.ints(900_000).toArray();
    try (Storage storage = Storage.in(directory, 1 << 20)) {
      IntArray array = storage.ints(0);
      for (int index = 0; index < expected.length; index++) {
        array.ensure(index + 1);
        array.set(index, expected[index]);
      }
      for (int move = 0; move < 30; move++) {
        int from = random.nextInt(300_000);
        int to = random.nextBoolean() ? from + 1 : random.nextInt(300_000);
        int count = random.nextInt(500_000);
        array.copy(from, array, to, count);
        System.arraycopy(expected, from, expected, to, count);
      }
      assertThat(storage.fileBytes()).isPositive();
      assertThat(IntStream.range(0, expected.length).allMatch(at -> array.get(at) == expected[at]))
          .isTrue();
    }
  }

  @Test
  void reservingTakesHeapOrNothing() {
    try (Storage storage = Storage.in(directory, 1 << 20)) {
      IntArray array = storage.ints(1);
      array.set(0, 7);

      array.reserve(1L << 40);
      array.reserve(250_000);
      array.ensure(250_000);

      assertThat(array.get(0)).isEqualTo(7);
      assertThat(storage.fileBytes()).isZero();
      storage.ints(250_000);
      assertThat(storage.fileBytes()).isPositive();
    }
  }

  @Test
  void freedRoomIsUsedAgainAsZerosAndNoFileIsLeft() {
    Storage root = Storage.in(directory, 0);
    for (int round = 0; round < 5; round++) {
      try (Storage storage = root.child()) {
        LongArray array = storage.longs(3_000_000);
        assertThat(array.get(2_999_999)).isZero();
        array.set(2_999_999, 7);
      }
    }
    assertThat(root.fileBytes()).isEqualTo(32 << 20);
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void aDirectoryThatTakesNoFileIsNamedInTheError() throws IOException {
    Path file = Files.createFile(directory.resolve("in-the-way"));
    assertThatThrownBy(() -> Storage.in(file, 0).bytes(1 << 20))
        .isInstanceOf(DiskFullException.class)
        .hasMessageContainingAll("in-the-way", "--data-dir");
  }

  @Test
  void aTableAgreesWithAHashMap() {
    Random random = new Random(1);
    Map<Long, Integer> expected = new HashMap<>();
    LongIntTable table = new LongIntTable(Storage.in(directory, 0), 0);
    for (int step = 0; step < 200_000; step++) {
      long key = random.nextInt(30_000) - 15_000;
      assertThat(table.get(key)).isEqualTo(expected.getOrDefault(key, LongIntTable.ABSENT));
      if (random.nextInt(3) == 0) {
        table.remove(key);
        expected.remove(key);
      } else {
        table.put(key, step % 5 - 2);
        expected.put(key, step % 5 - 2);
      }
    }
    assertThat(table.size()).isEqualTo(expected.size());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGraphInFilesGetsTheLabelsAndBoundsOfOneOnTheHeap(boolean weighted) {
    InProcessGraph graph = InProcessGraph.counted(new Ranking(1, new Budget(32), 1), weighted);
    ScoredPairs.planted(1, 1500, 50, 0.8, 0.005)
        .scores()
        .forEach(
            (pair, score) ->
                graph.apply(
                    false, pair.get(0).getBytes(UTF_8), pair.get(1).getBytes(UTF_8), score));
    Options options = new Options(Method.REFINED, Effort.LOW, false);
    Solution expected = Solver.solve(graph.gather(), Labelling.empty(), options);

    try (Storage storage = Storage.in(directory, 0)) {
      Solution found = Solver.solve(graph.gather(storage), Labelling.empty(), options);
      assertThat(storage.fileBytes()).isPositive();
      assertThat(Changes.labels(found.labelling())).isEqualTo(Changes.labels(expected.labelling()));
      assertThat(found.figures()).isEqualTo(expected.figures());
    }
  }
}

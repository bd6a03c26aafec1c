package io.pivotstream.run.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.clustering.resident.UpdateSolver;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import io.pivotstream.testing.Changes;
import io.pivotstream.topology.format.Format;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class PreviousRunTest {
  private record Vertex(String id, long hash, long cluster) {}

  private final Random random = new Random(1);
  private final SortedMap<Long, Vertex> vertices = new TreeMap<>();
  private final Map<ByteBuffer, byte[]> compacted = new HashMap<>();
  private long bytesWritten;

  @Test
  void theTopicGivesBackEachRunsLabellingAndKeepsNothingElse() {
    PreviousRun.Stored stored = PreviousRun.Stored.NOTHING;
    for (int run = 0; run < 30; run++) {
      change(run == 0 ? 20_000 : random.nextInt(3_000));
      if (run == 20) {
        vertices.clear();
      }
      update(stored, "run " + run);
      stored = read();

      assertThat(contents(stored.labelling()).equals(vertices)).isTrue();
      assertThat(stored.memory().run()).isEqualTo("run " + run);
      assertThat(stored.memory().labelsTopicId()).isEqualTo("topic");
      assertThat(stored.labelling().nextCluster()).isEqualTo(1000);
      assertThat(stored.labelling().effort()).isEqualTo(Effort.HIGH);
      assertThat(compacted).hasSize(stored.memory().extent().chunks() + 1);
    }
  }

  @Test
  void aSmallChangeIsASmallWrite() {
    change(20_000);
    update(PreviousRun.Stored.NOTHING, "first");
    long copyBytes = bytesWritten;

    change(20);
    update(read(), "second");

    assertThat(bytesWritten - copyBytes).isLessThan(copyBytes / 100);
  }

  @Test
  void updatesAreWrittenAsDifferencesUntilACopyReplacesThem() {
    SparseGraph graph =
        Changes.gather(Changes.random(1, 30, 60, 0), new Ranking(1, Budget.UNLIMITED, 1));
    Solution first = Solver.solve(graph, Labelling.empty(), Options.DEFAULT);
    ResidentGraph resident =
        new ResidentGraph(graph, Storage.HEAP).labelled(first.labelling(), first.bounds());
    UpdateSolver solver = new UpdateSolver(resident, first, Options.DEFAULT, RuleSet.NONE);
    PreviousRun memory =
        PreviousRun.EMPTY.update(Labelling.empty(), first.labelling(), "run", "topic", this::store);
    int copies = 0;
    for (int step = 0; step < 250; step++) {
      solver.apply(
          false, ("new" + step).getBytes(UTF_8), ("v" + step % 30).getBytes(UTF_8), Scores.MAX);
      memory = memory.update(solver.solve(Storage.HEAP), "live-" + step, this::store);
      if (memory.extent().isWorthACopyOfItsOwn()) {
        memory = memory.copied(resident.labelling(Storage.HEAP), this::store);
        copies++;
      }
      assertThat(read().memory()).isEqualTo(memory);
      assertThat(contents(read().labelling()))
          .isEqualTo(contents(resident.labelling(Storage.HEAP)));
      assertThat(compacted).hasSize(memory.extent().chunks() + 1);
    }
    assertThat(copies).isEqualTo(2);
  }

  private void change(int count) {
    for (int left = count; left > 0; left--) {
      long fingerprint = new Random(random.nextInt(30_000)).nextLong();
      if (random.nextInt(4) == 0) {
        vertices.remove(fingerprint);
      } else {
        vertices.put(
            fingerprint, new Vertex("é" + fingerprint, random.nextInt(2), random.nextInt(3)));
      }
    }
  }

  private void update(PreviousRun.Stored stored, String run) {
    Labelling.Builder builder = Labelling.builder();
    vertices.forEach(
        (fingerprint, vertex) ->
            builder.add(fingerprint, vertex.id().getBytes(UTF_8), vertex.hash(), vertex.cluster()));
    stored
        .memory()
        .update(
            stored.labelling(),
            builder.build(1000, Method.REFINED, Effort.HIGH),
            run,
            "topic",
            this::store);
  }

  private void store(byte[] key, byte[] value) {
    int length = value == null ? 0 : value.length;
    assertThat(length).isLessThanOrEqualTo(Format.MAX_BYTES);
    bytesWritten += length;
    compacted.compute(ByteBuffer.wrap(key), (same, old) -> value);
  }

  private PreviousRun.Stored read() {
    PreviousRun.Reader reader = new PreviousRun.Reader();
    compacted.forEach((key, value) -> reader.accept(key.array(), value));
    return reader.finish(Storage.HEAP);
  }

  private static Map<Long, Vertex> contents(Labelling labelling) {
    Map<Long, Vertex> contents = new TreeMap<>();
    for (int index = 0; index < labelling.size(); index++) {
      contents.put(
          labelling.fingerprint(index),
          new Vertex(labelling.id(index), labelling.hash(index), labelling.cluster(index)));
    }
    return contents;
  }
}

package io.pivotstream.topology;

import static io.pivotstream.topology.GraphTopology.INBOX_STORE;
import static io.pivotstream.topology.GraphTopology.PAGE_STORE;
import static io.pivotstream.topology.GraphTopology.ROUTER_STORE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pivotstream.client.RefusedException;
import io.pivotstream.input.EdgeParser;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.sketch.Budget;
import io.pivotstream.testing.Changes;
import io.pivotstream.topology.cuts.Barrier;
import io.pivotstream.topology.cuts.CutUnavailableException;
import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.recent.RecentChanges;
import io.pivotstream.topology.routing.LeaderEpochs;
import io.pivotstream.topology.routing.Router;
import io.pivotstream.topology.routing.RouterOutput;
import io.pivotstream.topology.vertices.VertexTask;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;

/** Three routers and one vertex task, with the test deciding what arrives when. */
class CutTest {
  private static final GraphSettings SETTINGS =
      new GraphSettings(1, Budget.UNLIMITED, 1, EdgeSemantics.COUNTED, 1, 3);

  private final List<Lane> lanes = IntStream.range(0, 3).mapToObj(Lane::new).toList();
  private final MockProcessorContext<Void, Void> context =
      MockTask.context(0, INBOX_STORE, PAGE_STORE);
  private final Map<byte[], Integer> offsets = new IdentityHashMap<>();
  private VertexTask task = new VertexTask(context, SETTINGS, new TaskMetrics());

  @Property(seed = "1", tries = 25, shrinking = ShrinkingMode.OFF)
  void aCutHoldsWhatCameBeforeItsBarriersWhateverTheOrderAndRestarts(@ForAll long seed)
      throws Exception {
    new CutTest().cutAtRandom(new Random(seed));
  }

  @Test
  void aPartitionIsNotSealedUntilEveryBarrierIsIn() throws Exception {
    lanes.forEach(lane -> lane.pass(Barrier.Kind.TAKE, 5));
    lanes.subList(0, 2).forEach(this::deliverAll);
    assertThat(refusalOf(5).passedBy()).isZero();

    deliverAll(lanes.get(2));
    assertThat(gather(5).routers()).containsOnlyKeys(0, 1, 2);
  }

  @Test
  void aCoordinatorWithASlowClockLearnsWhichCutToExceed() {
    for (long cut : new long[] {9, 5}) {
      lanes.forEach(lane -> lane.pass(Barrier.Kind.TAKE, cut));
    }
    lanes.forEach(this::deliverAll);

    assertThat(refusalOf(5).passedBy()).isEqualTo(9);
  }

  @Test
  void aSealExpires() throws Exception {
    lanes.forEach(lane -> lane.pass(Barrier.Kind.TAKE, 5));
    lanes.forEach(this::deliverAll);
    gather(5);

    context.setCurrentSystemTimeMs(VertexTask.SEAL_LIFE.toMillis() + 2);
    IntStream.range(0, 70).forEach(index -> lanes.get(0).read(longEdge(0, index)));
    deliverAll(lanes.get(0));

    assertThat(refusalOf(5).passedBy()).isEqualTo(5);
  }

  @Test
  void replayedRecordsAndBatchesCountOnce() throws Exception {
    Lane lane = lanes.get(0);
    lane.read(EdgeChange.add("a", "b"));
    lane.process("edges", 0, Json.write(EdgeChange.add("a", "b")));
    lanes.forEach(each -> each.pass(Barrier.Kind.TAKE, 5));
    List<byte[]> again = List.copyOf(lane.sent);
    deliverAll(lane);
    again.forEach(this::deliver);
    lanes.forEach(this::deliverAll);
    lanes.forEach(each -> each.pass(Barrier.Kind.TAKE, 6));
    lanes.forEach(this::deliverAll);

    assertThat(gather(6).graph().degree(0)).isEqualTo(1);
  }

  @Test
  void aLostBatchStopsTheTask() {
    Lane lane = lanes.get(0);
    lane.read(EdgeChange.add("a", "b"));
    lane.pass(Barrier.Kind.TAKE, 5);
    lane.sent.remove();

    assertThatThrownBy(() -> deliverAll(lane))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("missing 1 batches from router 0");
  }

  @Test
  void aRouterThatHasLostItsStateStopsTheTask() {
    Lane lane = lanes.get(0);
    lane.read(EdgeChange.add("a", "b"));
    lane.pass(Barrier.Kind.TAKE, 5);
    deliverAll(lane);
    task = new VertexTask(context, SETTINGS, new TaskMetrics());
    Lane emptied = new Lane(0);
    emptied.read(EdgeChange.add("c", "d"));
    emptied.pass(Barrier.Kind.TAKE, 6);

    assertThatThrownBy(() -> deliverAll(emptied))
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll("Router 0 has forgotten batches", "pivotstream reset");
  }

  private void cutAtRandom(Random random) throws Exception {
    for (long cut = 1; cut <= 5; cut++) {
      List<EdgeChange> before = new ArrayList<>();
      for (Lane lane : lanes) {
        lane.readSome(random);
        lane.pass(Barrier.Kind.TAKE, cut);
        before.addAll(lane.read);
        lane.readSome(random);
      }
      boolean abandoned = cut < 5 && random.nextInt(3) == 0;
      while (lanes.stream().anyMatch(lane -> !lane.sent.isEmpty())
          && !(abandoned && random.nextInt(5) == 0)) {
        Lane lane = lanes.get(random.nextInt(lanes.size()));
        if (!lane.sent.isEmpty()) {
          deliver(lane.sent.remove());
        }
        if (random.nextInt(8) == 0) {
          task = new VertexTask(context, SETTINGS, new TaskMetrics());
        }
      }
      if (!abandoned) {
        Sealed sealed = gather(cut);
        assertThat(sealed.adjacency()).isEqualTo(Changes.adjacency(before));
        assertThat(sealed.routers().values().stream().mapToLong(RouterProgress::offset).sum())
            .isEqualTo(before.size());
      }
      if (random.nextBoolean()) {
        lanes.get(0).pass(Barrier.Kind.RELEASE, cut);
      }
    }
  }

  private Sealed gather(long cut) throws CutUnavailableException {
    return Sealed.gather(context.getStateStore(PAGE_STORE), SETTINGS.ranking(), cut);
  }

  private CutUnavailableException refusalOf(long cut) {
    return catchThrowableOfType(CutUnavailableException.class, () -> gather(cut));
  }

  private void deliverAll(Lane lane) {
    while (!lane.sent.isEmpty()) {
      deliver(lane.sent.remove());
    }
  }

  /**
   * A message that has come before keeps its offset, as when the group's offsets are moved back.
   */
  private void deliver(byte[] message) {
    context.setRecordMetadata(
        "batches", 0, offsets.computeIfAbsent(message, any -> offsets.size()));
    task.process(new Record<>(0, message, 0));
  }

  /** Seventy of these fill a router's log. */
  private static EdgeChange longEdge(int router, int index) {
    return EdgeChange.add("u".repeat(900) + router + "-" + index, "v".repeat(900) + index % 7);
  }

  /** A router, and what it has sent that has not arrived. */
  private static final class Lane {
    final int number;
    final MockProcessorContext<byte[], RouterOutput> context;
    final List<EdgeChange> read = new ArrayList<>();
    final Queue<byte[]> sent = new ArrayDeque<>();
    Router router;

    Lane(int number) {
      this.number = number;
      this.context = MockTask.context(number, ROUTER_STORE);
      restart();
    }

    void restart() {
      router =
          new Router(
              context,
              SETTINGS,
              "edges",
              EdgeParser.json(),
              new TaskMetrics(),
              RecentChanges.NONE,
              new LeaderEpochs("edges", 3),
              false);
    }

    void readSome(Random random) {
      for (int left = random.nextInt(120); left > 0; left--) {
        read(longEdge(number, read.size()));
        if (random.nextInt(40) == 0) {
          restart();
        }
      }
    }

    void read(EdgeChange change) {
      process("edges", read.size(), Json.write(change));
      read.add(change);
    }

    void pass(Barrier.Kind kind, long cut) {
      process("barriers", 0, new Barrier(kind, cut, 0).toBytes());
    }

    void process(String topic, long offset, byte[] value) {
      context.setRecordMetadata(topic, number, offset);
      router.process(new Record<>(null, value, 0));
      context
          .forwarded()
          .forEach(out -> sent.add(((RouterOutput.Message) out.record().value()).bytes()));
      context.resetForwards();
    }
  }
}

package io.pivotstream.topology.recent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.cuts.SetAnomalies;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RecentChangesTest {
  /** The record at each even offset comes to this many changes. The odd ones are markers. */
  private static int changesAt(long offset) {
    return (int) (offset * 7 % 5);
  }

  @Property(seed = "1", tries = 30)
  void aReaderGetsEachChangeOnceInWholeRecordsHoweverOftenTheRouterIsRolledBack(@ForAll long seed) {
    Random random = new Random(seed);
    RecentChanges recent = new RecentChanges(1 << 20);
    RecentChanges.Recorder recorder = open(recent, 0);
    List<String> got = new ArrayList<>();
    long next = 0;
    long read = 0;
    for (int step = 0; step < 3000; step++) {
      boolean ended = random.nextInt(100) > 0;
      record(recorder, next, ended);
      next += 2;
      if (random.nextInt(100) == 0 || !ended) {
        next = Math.max(0, next - 2L * random.nextInt(1, 20));
        recorder = open(recent, Math.max(0, next - 1));
      }
      if (random.nextInt(10) == 0) {
        List<ChangeQuery> query =
            List.of(new ChangeQuery(0, read, random.nextBoolean() ? ChangeQuery.END : read + 9));
        ChangeSlice slice =
            ChangeSlice.fromBytes(
                    ChangeSlice.toBytes(
                        recent.read(
                            ChangeQuery.parse(ChangeQuery.toText(query)), random.nextInt(1, 40))))
                .get(0);
        assertThat(slice.lost()).isFalse();
        for (ChangeList change = slice.changes(); change.next(); ) {
          got.add(new String(change.u(), UTF_8));
        }
        read = slice.progress().offset();
      }
    }
    assertThat(read).isGreaterThan(1000);
    assertThat(got)
        .isEqualTo(
            LongStream.range(0, read)
                .filter(offset -> offset % 2 == 0)
                .boxed()
                .flatMap(
                    offset ->
                        IntStream.range(0, changesAt(offset))
                            .mapToObj(index -> offset + "/" + index))
                .toList());
  }

  @Test
  void changesThatWereDroppedOrReadElsewhereAreReportedAsLost() {
    RecentChanges recent = new RecentChanges(20_000);
    RecentChanges.Recorder recorder = open(recent, 0);
    for (long offset = 0; offset < 4000; offset += 2) {
      record(recorder, offset, true);
    }
    assertThat(isLost(recent, 0)).isTrue();
    assertThat(isLost(recent, 3990)).isFalse();

    open(recent, 5000);
    assertThat(isLost(recent, 3999)).isTrue();
    assertThat(isLost(recent, 5000)).isFalse();
  }

  private static boolean isLost(RecentChanges recent, long from) {
    return recent.read(List.of(new ChangeQuery(0, from, ChangeQuery.END)), 10).get(0).lost();
  }

  private static RecentChanges.Recorder open(RecentChanges recent, long offset) {
    return recent.open(0, new RouterProgress(offset, 0, 0), SetAnomalies.NONE);
  }

  private static void record(RecentChanges.Recorder recorder, long offset, boolean whole) {
    for (int index = 0; index < changesAt(offset); index++) {
      byte[] id = (offset + "/" + index).getBytes(UTF_8);
      recorder.add(offset, false, id, 0, id.length, id, 0, 1, 1000);
    }
    if (whole) {
      recorder.endRecord(new RouterProgress(offset + 1, 0, 0), SetAnomalies.NONE);
    }
  }
}

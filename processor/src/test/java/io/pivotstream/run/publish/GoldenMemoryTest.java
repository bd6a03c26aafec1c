package io.pivotstream.run.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.Hex;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The memory topic in format 1. A failure here calls for a new version, not for new values. */
class GoldenMemoryTest {
  private static final String REFINED_LOW = " 07 524546494e4544 03 4c4f57 ";

  /** Keys and values: a copy of two vertices, then a difference in which one of them is gone. */
  private static final List<String> RECORDS =
      List.of(
          "00000000",
          "01 fffffffffffffffe 01 0000000000000005 01 61 0000000000000007 ad02 0000000000000006 01 62",
          "ffffffff",
          "01 01 01 ad02" + REFINED_LOW + "02 7231 03 742f34",
          "00000001",
          "01 fffffffffffffffe 00",
          "ffffffff",
          "01 01 02 ad02" + REFINED_LOW + "02 7232 03 742f34");

  @Test
  void theseBytesAreWritten() {
    List<String> written = new ArrayList<>();
    PreviousRun.RecordSink sink =
        (key, value) -> written.addAll(List.of(Hex.of(key), Hex.of(value)));
    Labelling.Builder both = Labelling.builder();
    both.add(-2, "a".getBytes(UTF_8), 5, 0);
    both.add(7, "b".getBytes(UTF_8), 6, 300);
    Labelling.Builder one = Labelling.builder();
    one.add(7, "b".getBytes(UTF_8), 6, 300);

    Labelling first = both.build(301, Method.REFINED, Effort.LOW);
    PreviousRun.EMPTY
        .update(Labelling.empty(), first, "r1", "t/4", sink)
        .update(first, one.build(301, Method.REFINED, Effort.LOW), "r2", "t/4", sink);

    assertThat(written).isEqualTo(RECORDS.stream().map(Hex::fields).toList());
  }

  @Test
  void theseBytesAreRead() {
    PreviousRun.Reader reader = new PreviousRun.Reader();
    for (int index = 0; index < RECORDS.size(); index += 2) {
      reader.accept(Hex.bytes(RECORDS.get(index)), Hex.bytes(RECORDS.get(index + 1)));
    }

    PreviousRun.Stored stored = reader.finish(Storage.HEAP);

    assertThat(Changes.labels(stored.labelling())).isEqualTo(Map.of("b", "c300"));
    assertThat(stored.labelling().hash(0)).isEqualTo(6);
    assertThat(stored.labelling().nextCluster()).isEqualTo(301);
    assertThat(stored.memory().run()).isEqualTo("r2");
    assertThat(stored.memory().labelsTopicId()).isEqualTo("t/4");
  }
}

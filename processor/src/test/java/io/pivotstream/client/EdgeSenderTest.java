package io.pivotstream.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.InputSettings;
import io.pivotstream.input.RecordingSink;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.input.records.SchemaSource;
import io.pivotstream.schemas.EdgeChange;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeSenderTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "u,v",
        "v,u",
        "source,target,p",
        "data.l,data.r",
        "a.id,b.id,m.p",
        "op,v",
        "a\"b,c"
      })
  void aGraphReadsWhatIsWrittenUnderItsColumns(String names) {
    List<String> columns = List.of(names.split(","));
    EdgeParser parser =
        EdgeParser.of(
            new InputSettings(InputFormat.JSON, columns),
            new ScorePolicy(true, null, null),
            SchemaSource.NONE);

    assertThat(RecordingSink.read(parser, EdgeSender.value(EdgeChange.add("a", "b", 0.5), columns)))
        .isEqualTo("+a,b:0.5");
    assertThat(RecordingSink.read(parser, EdgeSender.value(EdgeChange.remove("a", "b"), columns)))
        .isEqualTo("-a,b");
  }
}

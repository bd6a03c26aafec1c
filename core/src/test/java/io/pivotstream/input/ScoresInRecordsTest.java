package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.input.records.SchemaSource;
import io.pivotstream.schemas.EdgeChange;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoresInRecordsTest {
  private static final ScorePolicy WEIGHTED = new ScorePolicy(true, null, null);
  private static final EdgeParser DEBEZIUM =
      EdgeParser.of(
          new InputSettings(InputFormat.DEBEZIUM, List.of("l", "r", "p")),
          WEIGHTED,
          SchemaSource.NONE);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'0.9' | must be a number, not \"0.9\"",
        "null | must be a number, not null",
        "true | must be a number, not true",
        "[1] | must be a number, not an array",
        "1e999 | must be a number, not 1e999",
        "1.0001 | not 1.0001. For another scale, create the graph with --score-range",
        "-1 | from 0 to 1, not -1",
        "0.5,'score':0.5 | appears twice"
      })
  void aBadScoreIsRejectedOnlyWhereScoresAreRead(String score, String reason) throws Exception {
    String message = "{'u':'a','v':'b','score':" + score + "}";

    assertThatThrownBy(() -> parse(EdgeParser.json(WEIGHTED), message))
        .hasMessageContaining(reason);
    assertThat(parse(EdgeParser.json(), message)).containsExactly(EdgeChange.add("a", "b"));
    assertThat(parse(EdgeParser.jsonForForwarding(ScorePolicy.IGNORE), message)).hasSize(1);
  }

  @Test
  void aScoreThatTheGraphIgnoresIsStillForwarded() throws Exception {
    assertThat(parse(EdgeParser.jsonForForwarding(ScorePolicy.IGNORE), "{'u':1,'v':2,'score':87}"))
        .containsExactly(EdgeChange.add("1", "2", 87));
  }

  @Test
  void aRangeClipsAndTheMinimumIsOnTheInputsOwnScale() {
    ScorePolicy percent = new ScorePolicy(true, 20.0, new ScoreRange(0, 100));

    assertThat(DoubleStream.of(-5, 87.25, 130, ScorePolicy.ABSENT).mapToInt(percent::thousandths))
        .containsExactly(0, 873, 1000, 1000);
    assertThat(DoubleStream.of(19.99, 20, ScorePolicy.ABSENT).mapToObj(percent::admits))
        .containsExactly(false, true, true);
    assertThat(new ScorePolicy(false, 20.0, null).thousandths(87)).isEqualTo(1000);
  }

  @Test
  void debeziumRescoresWithAnAddAndNeedsNoOldScore() throws Exception {
    assertThat(
            parse(
                DEBEZIUM,
                "{'op':'u','before':{'l':2,'r':1,'p':0.9},'after':{'l':1,'r':2,'p':0.2}}"))
        .containsExactly(EdgeChange.add("1", "2", 0.2));
    assertThat(
            parse(
                DEBEZIUM, "{'op':'u','before':{'l':1,'r':3,'p':null},'after':{'l':1,'r':2,'p':1}}"))
        .containsExactly(EdgeChange.remove("1", "3"), EdgeChange.add("1", "2", 1));
    assertThat(parse(DEBEZIUM, "{'op':'d','before':{'l':1,'r':2,'p':'AA=='}}"))
        .containsExactly(EdgeChange.remove("1", "2"));
    assertThat(parse(DEBEZIUM, "{'op':'d','before':{'l':1,'r':2,'p':0.2}}"))
        .containsExactly(EdgeChange.remove("1", "2", 0.2));
    assertThat(parse(DEBEZIUM, "{'op':'d','before':{'l':1,'r':2,'p':0}}"))
        .containsExactly(EdgeChange.remove("1", "2"));
  }

  @Test
  void aDebeziumRowWithoutANumberNamesTheSettingToChange() {
    assertThatThrownBy(() -> parse(DEBEZIUM, "{'op':'c','after':{'l':1,'r':2,'p':'A4Q='}}"))
        .hasMessageContaining("decimal.handling.mode=string");
    assertThatThrownBy(() -> parse(DEBEZIUM, "{'op':'c','after':{'l':1,'r':2}}"))
        .hasMessageContainingAll("no \"p\"", "--columns");
  }

  private static List<EdgeChange> parse(EdgeParser parser, String json) throws MalformedException {
    RecordingSink sink = new RecordingSink();
    parser.parse(utf8(json), sink);
    return sink.changes;
  }

  private static byte[] utf8(String json) {
    return json.replace('\'', '"').getBytes(UTF_8);
  }
}

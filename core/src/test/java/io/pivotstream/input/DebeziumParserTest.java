package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.input.records.SchemaSource;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DebeziumParserTest {
  private static final String SCHEMA =
      "{\"type\":\"struct\",\"fields\":[{\"type\":\"string\",\"optional\":false,\"field\":\"op\"}]}";

  private final List<String> warnings = new ArrayList<>();
  private final EdgeParser parser =
      new EdgeParser(
          new InputSettings(InputFormat.DEBEZIUM, List.of("a", "b")),
          ScorePolicy.IGNORE,
          false,
          SchemaSource.NONE,
          warnings::add);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      c | null                   | {"id":9,"a":1,"b":"x"} | +1,x
      r | null                   | {"a":1,"b":2}          | +1,2
      d | {"id":9,"a":0,"b":2}   | null                   | -0,2
      u | {"a":1,"b":2}          | {"a":1,"b":3}          | -1,2 +1,3
      u | {"a":1,"b":2,"w":1}    | {"a":1,"b":2,"w":2}    | +1,2
      u | {"a":1,"b":2}          | {"a":2,"b":1}          | +2,1
      u | null                   | {"a":1,"b":2}          | +1,2
      u | {"a":1,"b":null}       | {"a":1,"b":2}          | +1,2
      u | {"a":"","b":"x"}       | {"a":"w","b":"x"}      | +w,x
      u | {"a":1,"b":2}          | {"a":1,"b":null}       | -1,2
      c | null                   | {"a":1,"b":null}       | ''
      m | null                   | null                   | ''
      c | null | {"a":1,"b":2,"value":"high","scale":5} | +1,2
      d | {"a":1,"b":2,"value":"A+k=","scale":0} | null | -1,2
      """)
  void anEventGivesTheChangesBetweenItsOldAndNewRow(
      String op, String before, String after, String changes) throws Exception {
    for (String event : bothForms(op, before, after)) {
      RecordingSink sink = new RecordingSink();

      parser.parse(event.getBytes(UTF_8), sink);

      assertThat(
              sink.changes.stream()
                  .map(c -> (c.op() == Operation.ADD ? "+" : "-") + c.u() + "," + c.v())
                  .collect(Collectors.joining(" ")))
          .isEqualTo(changes);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      d | null                       | null                | REPLICA IDENTITY FULL
      d | {"id":9}                   | null                | REPLICA IDENTITY FULL
      d | {"id":9,"a":null,"b":null} | null                | REPLICA IDENTITY FULL
      d | {"id":9,"a":"","b":""}     | null                | REPLICA IDENTITY FULL
      d | {"id":9,"a":0,"b":0}       | null                | REPLICA IDENTITY FULL
      u | null                       | {"a":1,"b":null}    | REPLICA IDENTITY FULL
      u | null | {"a":1,"b":"__debezium_unavailable_value"} | "b" was not logged
      t | null                       | null                | with DELETE instead
      x | null                       | null                | "op" must be "c", "r", "u" or "d"
      c | null                       | null                | "after" is missing or null
      c | null                       | {"a":1,"B":2}       | "after" has no "b". Name the two ends
      c | null                       | "{}"                | "after" must be an object or null
      c | null                       | {"a":1,"a":2,"b":3} | "a" appears twice
      u | {"a":1,"b":2}              | {"a":1,"b":2.5}     | "b" must be a string or an integer
      """)
  void whatCannotBeAppliedIsRejectedWhole(String op, String before, String after, String reason) {
    for (String event : bothForms(op, before, after)) {
      RecordingSink sink = new RecordingSink();

      assertThatThrownBy(() -> parser.parse(event.getBytes(UTF_8), sink))
          .isInstanceOf(MalformedException.class)
          .hasMessageContaining(reason);
      assertThat(sink.changes).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      u | null                       | 1
      u | {"id":9}                   | 1
      u | {"id":9,"a":null,"b":null} | 1
      u | {"id":9,"a":"","b":""}     | 1
      u | {"id":9,"a":0,"b":0}       | 1
      u | {"id":9,"a":1,"b":null}    | 0
      u | {"id":9,"a":1,"b":2}       | 0
      c | null                       | 0
      """)
  void updatesWithoutTheOldEndsAreAppliedWithOneWarning(String op, String before, int expected)
      throws Exception {
    RecordingSink sink = new RecordingSink();
    for (String event : bothForms(op, before, "{\"a\":1,\"b\":2}")) {
      parser.parse(event.getBytes(UTF_8), sink);
    }

    assertThat(sink.changes).containsExactly(EdgeChange.add("1", "2"), EdgeChange.add("1", "2"));
    assertThat(warnings).hasSize(expected).allMatch(line -> line.contains("REPLICA IDENTITY FULL"));
  }

  @Test
  void aTombstoneIsNoChange() throws Exception {
    RecordingSink sink = new RecordingSink();

    parser.parse(null, sink);
    parser.parse("{\"schema\":null,\"payload\":null}".getBytes(UTF_8), sink);

    assertThat(sink.changes).isEmpty();
  }

  private static List<String> bothForms(String op, String before, String after) {
    String event =
        "{\"before\":%s,\"after\":%s,\"source\":{\"table\":\"pairs\"},\"op\":\"%s\",\"ts_ms\":1}"
            .formatted(before, after, op);
    return List.of(event, "{\"schema\":" + SCHEMA + ",\"payload\":" + event + "}");
  }
}

package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.testing.MessageSchemas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandParserTest {
  @Test
  void readsWhatAClientWrites() throws Exception {
    Command command = new Command("nightly-7", Method.PIVOT, Effort.HIGH, true);

    assertThat(CommandParser.parse(Json.write(command))).isEqualTo(command);
  }

  @Test
  void onlyTheCommandIsRequired() throws Exception {
    byte[] json =
        "{\"id\":null,\"method\":null,\"command\":\"cluster\",\"by\":[1]}".getBytes(UTF_8);
    MessageSchemas.assertValid("control", json);

    assertThat(CommandParser.parse(json)).isEqualTo(new Command(null, null, null, false));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {}                                    | "command" is missing
      cluster                               | not valid JSON
      {"command":"stop"}                    | "command" must be "cluster", not "stop"
      {"command":"cluster","id":""}         | "id" is empty
      {"command":"cluster","id":"a","id":2} | "id" appears twice
      {"command":"cluster","method":1}      | "method" must be "refined" or "pivot", not 1
      {"command":"cluster","effort":"max"}  | "effort" must be "low", "normal" or "high", not "max"
      {"command":"cluster","fresh":"true"}  | "fresh" must be true or false, not "true"
      """)
  void namesTheFault(String json, String reason) {
    assertThatThrownBy(() -> CommandParser.parse(json.getBytes(UTF_8)))
        .isInstanceOf(MalformedException.class)
        .hasMessageStartingWith(reason);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"'threshold':1", "'threshold':'0.5'", "'missing':-0.1", "'missing':1e999"})
  void aCommandWithABadPriceIsRejected(String field) {
    byte[] json = ("{" + field + "}").replace('\'', '"').getBytes(UTF_8);
    assertThatThrownBy(() -> CommandParser.parseOptions(json))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(field.split("'")[1]);
  }
}

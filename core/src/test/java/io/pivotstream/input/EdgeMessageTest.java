package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Operation;
import io.pivotstream.testing.MessageSchemas;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeMessageTest {
  private final EdgeParser parser = EdgeParser.json();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {"op":"add","u":"ann","v":"anne"}                    | ADD    | ann | anne
      { "v" : "b" , "op" : "remove" , "u" : "a" }          | REMOVE | a   | b
      {"u":42,"v":"042"}                                   | ADD    | 42  | 042
      {"u":-7,"v":-0}                                      | ADD    | -7  | 0
      {"u":123456789012345678901234567890,"v":0}           | ADD    | 123456789012345678901234567890 | 0
      {"u":"Zo\\u00eb","v":"\\ud83d\\ude00"}               | ADD    | Zoë | 😀
      {"\\u0075":"a\\"b","v":"a\\\\b","op":"r\\u0065move"} | REMOVE | a"b | a\\b
      {"u":"a","v":"a","by":{"u":1,"op":2},"by":[null]}    | ADD    | a   | a
      """)
  void readsWhatTheSchemaAllows(String json, Operation op, String u, String v) throws Exception {
    MessageSchemas.assertValid("edge", json.getBytes(UTF_8));

    assertThat(parse(json)).containsExactly(new EdgeChange(op, u, v));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ``                                 | expected a JSON object, found nothing
      null                               | expected a JSON object, found null
      [1,2]                              | expected an array of JSON objects, found one with 1
      {"u":"a"}                          | "v" is missing
      {"u":"","v":"b"}                   | "u" is empty
      {"u":null,"v":"b"}                 | "u" must be a string or an integer, not null
      {"u":1.0,"v":"b"}                  | "u" must be a string or an integer, not 1.0
      {"u":"a","v":true}                 | "v" must be a string or an integer, not true
      {"u":"a","v":{"id":1}}             | "v" must be a string or an integer, not an object
      {"u":"\\ud83d","v":"b"}            | "u" holds half of a surrogate pair
      {"u":"a","v":"b","u":"c"}          | "u" appears twice
      {"op":"add","op":"add","u":1,"v":2} | "op" appears twice
      {"op":"ADD","u":1,"v":2}           | "op" must be "add" or "remove", not "ADD"
      {"op":null,"u":1,"v":2}            | "op" must be "add" or "remove", not null
      {"u":1,"v":2}{"u":3,"v":4}         | there is more after the JSON object
      {"u":1,"v":2                       | not valid JSON: it ends before the object does
      {"u":1,"v":"b                      | not valid JSON: it ends before the object does
      """)
  void namesTheFault(String json, String reason) {
    assertThat(reason(json.getBytes(UTF_8))).isEqualTo(reason);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'u':1,'v':2}",
        "{\"u\":01,\"v\":2}",
        "{\"u\":1,\"v\":2,}",
        "{\"u\":\"a\nb\",\"v\":2}",
        "{\"u\":1,\"v\":2,\"w\":NaN}",
        "{\"u\":1,\"v\":2} x",
        "{\"u\":1,\"v\":2]",
        "/**/{}",
        "ann bob"
      })
  void saysWhereTheSyntaxBreaksWithoutJacksonsAdvice(String json) {
    assertThat(reason(json.getBytes(UTF_8)))
        .startsWith("not valid JSON near character ")
        .doesNotContain("Feature", "`", "\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\351",
        "\300\257",
        "\340\200\257",
        "\355\240\275",
        "\364\220\200\200",
        "\200",
        "\342\202"
      })
  void refusesIllFormedUtf8EvenInFieldsThatItIgnores(String bytes) {
    assertThat(reason(("{\"u\":\"" + bytes + "\",\"v\":2}").getBytes(ISO_8859_1)))
        .isEqualTo("not valid UTF-8 at byte 7");
    assertThat(reason(("{\"w\":\"" + bytes + "\",\"u\":1,\"v\":2}").getBytes(ISO_8859_1)))
        .isEqualTo("not valid UTF-8 at byte 7");
  }

  @Test
  void skipsAByteOrderMarkButDoesNotGuessAtUtf16() throws Exception {
    assertThat(parse("\uFEFF{\"u\":1,\"v\":2}\r\n")).containsExactly(EdgeChange.add("1", "2"));
    assertThat(reason("{\"u\":1,\"v\":2}".getBytes(UTF_16LE))).startsWith("not valid JSON");
  }

  @Test
  void aRecordWithNoValueIsRejected() {
    assertThat(reason(null)).isEqualTo("the record has no value");
  }

  @Test
  void idsGoUpTo1024Bytes() throws Exception {
    for (String id : List.of("\"" + "é".repeat(511) + "e%s\"", "9".repeat(1023) + "%s")) {
      String json = "{\"u\":" + id + ",\"v\":2}";
      assertThat(parse(json.formatted("1"))).hasSize(1);
      assertThat(reason(json.formatted("11").getBytes(UTF_8)))
          .isEqualTo("\"u\" is over the limit of 1,024 bytes");
    }
  }

  @Test
  void recordsGoUpToOneMebibyte() throws Exception {
    String start =
        "{\"u\":1,\"v\":2,\"" + "k".repeat(100_000) + "\":[" + "7".repeat(100_000) + "]}";
    String largest = start + " ".repeat(Limits.RECORD_BYTES - start.length());
    String plain = "{\"u\":1,\"v\":2}" + " ".repeat(Limits.RECORD_BYTES);

    assertThat(parse(largest)).hasSize(1);
    assertThat(reason((largest + " ").getBytes(UTF_8)))
        .isEqualTo("the record is 1,048,577 bytes, over the limit of 1 MiB");
    assertThat(reason(plain.getBytes(UTF_8))).endsWith("over the limit of 1 MiB");
  }

  @Test
  void nestingGoesUpTo64Levels() throws Exception {
    assertThat(parse(nested(64))).hasSize(1);
    assertThat(reason(nested(65).getBytes(UTF_8))).contains("limit of 64 levels");
    assertThat(reason(nested(400_000).getBytes(UTF_8))).contains("limit of 64 levels");
  }

  @Test
  void aReasonStaysShortWhateverTheRecordHolds() {
    String json = "{\"u\":1,\"v\":2,\"op\":\"\\u001b[2J" + "x".repeat(500_000) + "\"}";

    assertThat(reason(json.getBytes(UTF_8))).hasSizeLessThan(100).contains("\\u001b[2Jxx");
    assertThat(reason(("od" + "\0".repeat(200)).getBytes(UTF_8))).hasSizeLessThan(200);
  }

  private static String nested(int levels) {
    return "{\"u\":1,\"v\":2,\"w\":" + "[".repeat(levels - 1) + "]".repeat(levels - 1) + "}";
  }

  private List<EdgeChange> parse(String json) throws MalformedException {
    RecordingSink sink = new RecordingSink();
    parser.parse(json.getBytes(UTF_8), sink);
    return sink.changes;
  }

  private String reason(byte[] value) {
    RecordingSink sink = new RecordingSink();
    MalformedException fault =
        catchThrowableOfType(MalformedException.class, () -> parser.parse(value, sink));
    assertThat(sink.changes).isEmpty();
    return fault.reason();
  }
}

package io.pivotstream.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.http.edges.ChangeBuffer;
import io.pivotstream.http.edges.EdgeRoutes;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.http.requests.RequestBody;
import io.pivotstream.http.runs.RunRoutes;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Method;
import io.pivotstream.testing.Changes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BodiesTest {
  private static final String AB = "{\"u\":\"a\",\"v\":\"b\"}";
  private static final String TRICKY = "{\"op\":\"remove\",\"u\":\"}\\\"{\",\"v\":7,\"x\":[{}]}";
  private static final List<EdgeChange> BOTH =
      List.of(EdgeChange.add("a", "b"), EdgeChange.remove("}\"{", "7"));

  @ParameterizedTest
  @ValueSource(
      strings = {
        AB + "\n" + TRICKY,
        "\uFEFF" + AB + "\r\n\r\n" + TRICKY + "\r\n",
        AB + TRICKY,
        "[" + AB + "," + TRICKY + "]",
        "\uFEFF [\n  {\n \"u\": \"a\",\n \"v\": \"b\",\n \"x\":\n {}\n} ,\n" + TRICKY + "\n]\n"
      })
  void everyUsualFormGivesTheSameChanges(String body) throws IOException {
    assertThat(changes(body.getBytes(UTF_8))).isEqualTo(BOTH);
    assertThat(changes(Uploads.gzip(body, 1))).isEqualTo(BOTH);
  }

  @Test
  void gzipMembersThatArriveApartAreAllRead() throws IOException {
    InputStream apart =
        new SequenceInputStream(
            new ByteArrayInputStream(Uploads.gzip(AB, 1)),
            new ByteArrayInputStream(Uploads.gzip(TRICKY, 1)));
    assertThat(changes(apart)).isEqualTo(BOTH);
  }

  @Test
  void changesBeyondTheBuffersMemoryComeBackInOrder() throws IOException {
    List<EdgeChange> many = new ArrayList<>(Changes.random(1, 500, 20_000, 0.2));
    many.add(7_000, EdgeChange.add("é".repeat(512), "x".repeat(1024)));
    assertThat(changes(Uploads.lines(many))).isEqualTo(many);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "AB~~{\"u\":\"a\"}       | Message 2 (line 3): \"v\" is missing",
        "AB~{\"u\":\"a\",~AB     | Message 2 (line 2): not valid JSON",
        "{\"u\":\"a~AB           | Message 1 (line 1): not valid JSON",
        "ann,anne~bob,rob        | Message 1 (line 1): not valid JSON",
        "[AB,1]                  | expected a JSON object, found 1",
        "[AB,]                   | Message 2 (line 1)",
        "[AB,                    | Message 2 (line 1)",
        "[AB AB]                 | Message 1 (line 1) must be followed by",
        "[AB~                    | Line 2: the body ends before its array does",
        "[AB]~[AB]               | Line 2: there is more after the array"
      })
  void aFaultIsNamedWithItsPlace(String body, String detail) {
    assertRefused(body.replace("AB", AB).replace('~', '\n').getBytes(UTF_8), 400, detail);
  }

  @Test
  void otherEncodingsAndDamagedGzipAreRefused() {
    byte[] packed = Uploads.gzip(AB, 1000);
    assertRefused(Arrays.copyOf(packed, packed.length - 4), 400, "broke off");
    packed[packed.length - 6] ^= 1;
    assertRefused(packed, 400, "damaged gzip");
    assertRefused(AB.getBytes(UTF_16), 400, "UTF-16");
    assertRefused(AB.replace("a", "é").getBytes(ISO_8859_1), 400, "not valid UTF-8");
  }

  @Test
  void theLimitsAreExact() throws IOException {
    String start = "{\"u\":1,\"v\":2,\"x\":";
    String full = start + "\"" + "x".repeat(Limits.RECORD_BYTES - start.length() - 3) + "\"}";
    assertThat(changes(full.getBytes(UTF_8))).hasSize(1);
    assertRefused(full.replace(":1", ":11").getBytes(UTF_8), 413, "1 MiB");
    assertThat(changes((start + "[".repeat(63) + "]".repeat(63) + "}").getBytes(UTF_8))).hasSize(1);
    assertRefused(
        (start + "[".repeat(64) + "]".repeat(64) + "}").getBytes(UTF_8), 400, "64 levels");
    byte[] spaces = new byte[Limits.BODY_BYTES + 1];
    Arrays.fill(spaces, (byte) ' ');
    assertThat(changes(new ByteArrayInputStream(spaces, 0, Limits.BODY_BYTES))).isEmpty();
    assertRefused(spaces, 413, "64 MiB");
  }

  @Property(seed = "1", tries = 300)
  void aDamagedBodyIsReadOrRefusedJustAsJacksonWould(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    StringBuilder body = new StringBuilder("[" + AB + ",\n" + TRICKY + "," + AB + "]");
    int at = random.nextInt(body.length());
    String damage = "{}[]\",:\\\n x";
    char inserted = damage.charAt(random.nextInt(damage.length()));
    body.replace(at, at + random.nextInt(2), String.valueOf(inserted));
    byte[] bytes = body.toString().getBytes(UTF_8);
    EdgeChange[] expected;
    try {
      expected = Json.read(bytes, EdgeChange[].class);
    } catch (SerializationException malformed) {
      assertRefusedByLine(bytes);
      return;
    }
    // Jackson trims a space from the value of "op", which the service does not.
    if (Pattern.compile("\"op\":\"( \\w+|\\w+ )\"").matcher(body).find()) {
      assertRefusedByLine(bytes);
    } else {
      assertThat(changes(bytes)).containsExactly(expected);
    }
  }

  @Test
  void aRunMayBeAskedForWithAnyPartOfACommand() throws IOException {
    assertThat(command("")).isEqualTo(new Command(null, null, null, false));
    assertThat(command("{\"id\":7,\"effort\":\"low\",\"fresh\":null}"))
        .isEqualTo(new Command("7", null, Effort.LOW, false));
    assertThat(command("{\"command\":\"cluster\",\"method\":\"pivot\",\"fresh\":true}"))
        .isEqualTo(new Command(null, Method.PIVOT, null, true));
    assertThatThrownBy(() -> command("{\"command\":\"stop\"}")).hasMessageContaining("\"cluster\"");
    assertThatThrownBy(() -> command("{\"fresh\":1}")).hasMessageContaining("true or false");
    assertThatThrownBy(() -> command("{}{}")).hasMessageContaining("several");
  }

  private static void assertRefusedByLine(byte[] body) {
    assertThatThrownBy(() -> changes(body))
        .isInstanceOfSatisfying(
            Problem.class, problem -> assertThat(problem.status()).isEqualTo(400))
        .hasMessageFindingMatch("[Ll]ine \\d");
  }

  private static Command command(String body) throws IOException {
    return RunRoutes.parse(RequestBody.of(new ByteArrayInputStream(body.getBytes(UTF_8))));
  }

  private static void assertRefused(byte[] body, int status, String detail) {
    assertThatThrownBy(() -> changes(body))
        .hasMessageContaining(detail)
        .isInstanceOfSatisfying(
            Problem.class, problem -> assertThat(problem.status()).isEqualTo(status));
  }

  private static List<EdgeChange> changes(byte[] body) throws IOException {
    return changes(new ByteArrayInputStream(body));
  }

  private static List<EdgeChange> changes(InputStream request) throws IOException {
    try (RequestBody body = RequestBody.of(request);
        ChangeBuffer buffer = new ChangeBuffer()) {
      EdgeRoutes.parse(body, ScorePolicy.IGNORE, buffer);
      // A request that waits for labels reads them twice.
      List<EdgeChange> first = new ArrayList<>();
      buffer.forEach(first::add);
      List<EdgeChange> second = new ArrayList<>();
      buffer.forEach(second::add);
      assertThat(second).isEqualTo(first);
      return first;
    }
  }
}

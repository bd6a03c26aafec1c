package io.pivotstream.http.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.http.graph.Graphs;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.http.requests.RequestBody;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Rule;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleUploadTest {
  private static final String PLAIN = "{\"type\":\"same\",\"u\":\"a\",\"v\":\"b\"}";

  @Test
  void aRuleHasTheIdThatItNamesOrElseItsOwn() throws IOException {
    String body = "[%s, %s, %s, %s]".formatted(PLAIN, with("\"x/y\""), with("7"), with("null"));
    String own = Rule.same("b", "a").defaultId();
    assertThat(parse(body).ids()).containsExactly(own, "x/y", "7", own);
    assertThat(parse(PLAIN).rules()).containsExactly(Map.entry(own, Rule.same("a", "b")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"type":"alike","u":"a","v":"b"}                  | "different"
          {"type":"same","u":"a"}                           | "v" is missing
          {"type":"same","u":"a","v":"a"}                   | one vertex
          {"type":"same","u":"a","v":"b","id":""}           | "id" is empty
          {"type":"same","u":"a","v":"b","id":[]}           | "id" must be
          {"type":"same","u":"a","v":"b","id":"x","id":"y"} | "id"
          """)
  void aBadRuleIsRefusedWithItsLineAndReason(String rule, String reason) {
    assertRefused(() -> parse(PLAIN + "\n" + rule), 400, "line 2", reason, "No rule was taken");
  }

  @Test
  void aRequestIsBoundedInRulesAndInBytes() throws IOException {
    String most = PLAIN.repeat(RuleUpload.MOST_RULES);
    assertThat(parse(most).rules()).hasSize(100_000);
    assertRefused(() -> parse(most + PLAIN), 413, "Message 100001", "in parts");
    String padded = PLAIN.replace("}", " ".repeat(1_000_000) + "}");
    assertRefused(() -> parse(padded.repeat(17)), 413, "Message 17", "16 MiB");
  }

  @Test
  void onlyNewIdsCountTowardsTheGraphsLimit() throws IOException {
    Set<String> stored = new HashSet<>(Graphs.named("", Limits.RULES - 1));
    RuleUpload oneNew = parse(with("1") + with("-1") + with("-1"));
    oneNew.requireRoom(stored);
    stored.add("last");
    assertRefused(() -> oneNew.requireRoom(stored), 409, "1,000,000 rules", "1 more", "No rule");
    parse(with("2")).requireRoom(stored);
  }

  private static String with(String id) {
    return PLAIN.replace("}", ",\"id\":" + id + "}");
  }

  private static RuleUpload parse(String body) throws IOException {
    return RuleUpload.parse(RequestBody.of(new ByteArrayInputStream(body.getBytes(UTF_8))));
  }

  private static void assertRefused(ThrowingCallable request, int status, String... words) {
    assertThatThrownBy(request)
        .hasMessageContainingAll(words)
        .isInstanceOfSatisfying(
            Problem.class, problem -> assertThat(problem.status()).isEqualTo(status));
  }
}

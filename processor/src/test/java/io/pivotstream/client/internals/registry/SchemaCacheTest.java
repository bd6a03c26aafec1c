package io.pivotstream.client.internals.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.input.MalformedException;
import io.pivotstream.testing.FakeRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaCacheTest {
  private static final String JSON_SCHEMA = "{'id':7,'schemaType':'JSON','schema':'{}'}";

  private final FakeRegistry registry = new FakeRegistry();
  private final SchemaCache cache =
      new SchemaCache(new RegistryClient(registry.url(), KafkaSettings.of("127.0.0.1:1")));

  SchemaCacheTest() throws IOException {}

  @AfterEach
  void close() {
    cache.close();
    registry.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      503 | down                                  | answers with an error (HTTP 503)
      429 | {"error_code":429,"message":"Slower"} | HTTP 429: Slower
      401 | {"error_code":401}                    | basic.auth.user.info
      403 | {"error_code":40301}                  | refuses us
      404 | {"error_code":404}                    | Confluent-compatible API
      302 | moved                                 | HTTP 302
      200 | <html>Sign in</html>                  | not a registry's
      200 | {}                                    | an answer with no schema
      """)
  void anAnswerThatSaysNothingOfTheSchemaIsRetried(int status, String body, String said)
      throws Exception {
    registry.put("/schemas/ids/7", JSON_SCHEMA);
    registry.failure = new FakeRegistry.Reply(status, body);

    var lookUp = cache.lookUp(Set.of(7), 1);

    assertThat(whyPaused()).contains(registry.url(), said);
    assertThat(lookUp).isNotDone();
    registry.failure = null;
    assertThat(lookUp.get().unknown()).isEmpty();
    assertThat(cache.has(7)).isTrue();
    await().pollDelay(Duration.ZERO).until(cache::whyPaused, Optional::isEmpty);
  }

  @Test
  void aSchemaIsFetchedOnceAndAnUnknownIdIsAskedForAgain() throws Exception {
    assertThatThrownBy(() -> cache.source().decoder(7))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining("the registry has no schema 7");
    registry.put("/schemas/ids/7", JSON_SCHEMA);

    for (var lookUp : IntStream.range(0, 5).mapToObj(one -> cache.lookUp(Set.of(7), 1)).toList()) {
      lookUp.get();
    }

    assertThat(cache.source().decoder(7)).isNull();
    assertThat(registry.paths).containsExactly("/schemas/ids/7", "/schemas/ids/7");
  }

  @Test
  void aFloodOfIdsCostsOneListingAndTheGoodIdAmongThemIsFound() throws Exception {
    registry.put("/subjects", "['a b']");
    registry.put("/subjects/a b/versions", "[1]");
    registry.put("/subjects/a b/versions/1", JSON_SCHEMA);
    registry.put("/schemas/ids/7", JSON_SCHEMA);

    SchemaCache.Answer answer = cache.lookUp(ids(1_000), 1_000).get();

    assertThat(answer.unknown()).hasSize(999).doesNotContain(7);
    assertThat(registry.paths).hasSize(4);
  }

  @Test
  void aRegistryThatWillNotListIsAskedForEachId() throws Exception {
    registry.put("/schemas/ids/7", JSON_SCHEMA);

    SchemaCache.Answer answer = cache.lookUp(ids(50), 50).get();

    assertThat(answer.unknown()).hasSize(49).doesNotContain(7);
    assertThat(answer.all()).isNull();
  }

  @Test
  void aSchemaThatCannotBeUsedRejectsItsRecordsWithTheReason() {
    registry.put("/schemas/ids/1", "{'schema':'x','references':[{'subject':'gone','version':2}]}");
    registry.put("/schemas/ids/2", "{'schemaType':'XML','schema':'x'}");
    registry.put("/schemas/ids/3", "{'schema':'" + " ".repeat(3 << 20) + "'}");

    assertThatThrownBy(() -> cache.source().decoder(1))
        .hasMessageContaining("version 2 of \"gone\"");
    assertThatThrownBy(() -> cache.source().decoder(2)).hasMessageContaining("its type is \"XML\"");
    assertThatThrownBy(() -> cache.source().decoder(3)).hasMessageContaining("limit of 1 MiB");
  }

  private String whyPaused() {
    return await()
        .pollInterval(Duration.ofMillis(10))
        .until(cache::whyPaused, Optional::isPresent)
        .orElseThrow();
  }

  private static Set<Integer> ids(int count) {
    return IntStream.range(0, count).boxed().collect(Collectors.toSet());
  }
}

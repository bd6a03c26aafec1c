package io.pivotstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.pivotstream.schemas.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Holds answers to the OpenAPI file. It is stricter than a client: no field may be undescribed. */
final class OpenApi {
  static final JsonNode DOCUMENT = load();

  private static final SchemaRegistry REGISTRY =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
  private static final Map<JsonNode, Schema> SCHEMAS = new ConcurrentHashMap<>();

  private OpenApi() {}

  static void check(HttpResponse<String> response) {
    String path = response.request().uri().getRawPath();
    String what = response.request() + " -> " + response.statusCode() + " " + response.body();
    JsonNode described = DOCUMENT.at("/components/responses/Error");
    for (Map.Entry<String, JsonNode> route : DOCUMENT.get("paths").properties()) {
      JsonNode operation =
          route.getValue().get(response.request().method().toLowerCase(Locale.ROOT));
      if (operation != null && path.matches(route.getKey().replaceAll("\\{\\w+}", "[^/]+"))) {
        described = operation.get("responses").get(String.valueOf(response.statusCode()));
        assertThat(described).as("the description of %s", what).isNotNull();
      }
    }
    if (described.has("$ref")) {
      described = DOCUMENT.at(described.get("$ref").asText().substring(1));
    }
    for (Map.Entry<String, JsonNode> header : described.path("headers").properties()) {
      assertThat(response.headers().firstValue(header.getKey())).as(what).isPresent();
    }
    String type = response.headers().firstValue("Content-Type").orElse("").split(";")[0];
    JsonNode content = described.get("content").get(type);
    assertThat(content).as("%s as %s", what, type).isNotNull();
    if (type.endsWith("json")) {
      Schema schema = SCHEMAS.computeIfAbsent(content.get("schema"), OpenApi::compile);
      assertThat(schema.validate(parse(response.body()))).as(what).isEmpty();
    }
  }

  static JsonNode parse(String json) {
    return Json.read(json.getBytes(UTF_8), JsonNode.class);
  }

  private static Schema compile(JsonNode schema) {
    ObjectNode whole = schema.deepCopy();
    whole.set("$defs", DOCUMENT.at("/components/schemas").deepCopy());
    close(whole);
    String location = "classpath:io/pivotstream/schemas/answer" + schema.hashCode() + ".json";
    return REGISTRY.getSchema(
        SchemaLocation.of(location),
        parse(whole.toString().replace("#/components/schemas/", "#/$defs/")));
  }

  private static void close(JsonNode schema) {
    schema.forEach(OpenApi::close);
    if (schema.has("properties")) {
      ((ObjectNode) schema).put("additionalProperties", false);
    }
  }

  private static JsonNode load() {
    try (InputStream file = Json.class.getResourceAsStream("openapi.json")) {
      return Json.read(file.readAllBytes(), JsonNode.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package io.pivotstream.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pivotstream.schemas.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OpenApiTest {
  @Test
  void theFileDescribesEveryRouteAndNoOther() {
    Map<String, Boolean> described = new HashMap<>();
    for (Map.Entry<String, JsonNode> path : OpenApi.DOCUMENT.get("paths").properties()) {
      for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
        described.put(
            operation.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(),
            operation.getValue().has("security"));
      }
    }
    Map<String, Boolean> served = new HashMap<>();
    for (Route route : Route.values()) {
      served.put(route.method + " " + route.path, Route.isPublic(route.path));
    }
    assertThat(described).isEqualTo(served);
  }

  @Test
  void everyReferenceLeadsSomewhere() {
    assertThat(OpenApi.DOCUMENT.findValuesAsText("$ref"))
        .isNotEmpty()
        .allMatch(
            reference ->
                reference.startsWith("#")
                    ? OpenApi.DOCUMENT.at(reference.substring(1)).isObject()
                    : Json.class.getResource(reference.split("#")[0]) != null);
  }

  @Test
  void theManualNamesEveryRoute() throws IOException {
    String manual = Files.readString(Path.of("../docs/http.md"));
    for (Route route : Route.values()) {
      assertThat(manual).contains("`" + route.method + " " + route.path + "`");
    }
  }
}

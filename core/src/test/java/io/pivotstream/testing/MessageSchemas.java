package io.pivotstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.pivotstream.schemas.Json;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Checks messages against the JSON Schemas in the schemas jar. */
public final class MessageSchemas {
  private static final SchemaRegistry REGISTRY =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

  private static final Map<String, Schema> SCHEMAS = new ConcurrentHashMap<>();

  private MessageSchemas() {}

  /** The name is that of a file in schemas/json, as "edge" is of edge.schema.json. */
  public static void assertValid(String name, byte[] json) {
    String text = new String(json, UTF_8);
    assertThat(SCHEMAS.computeIfAbsent(name, MessageSchemas::load).validate(text, InputFormat.JSON))
        .as("%s against the %s schema", text, name)
        .isEmpty();
  }

  private static Schema load(String name) {
    String file = name + ".schema.json";
    return REGISTRY.getSchema(Objects.requireNonNull(Json.class.getResourceAsStream(file), file));
  }
}

package io.pivotstream.input.records;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.StrictJson;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the {@code schema} of Kafka Connect's wrapper says that the JSON does not: which strings are
 * bytes or decimals in Base64. Whatever else it holds is passed over, sound or not.
 */
final class ConnectSchema {
  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";

  /** Only those that are bytes, or have bytes inside. */
  private final List<ConnectSchema> fields = new ArrayList<>();

  private String field = "";
  private boolean bytes;
  private boolean decimal;
  private long scale;

  private ConnectSchema() {}

  /** Reads the object that the parser has just entered. */
  static ConnectSchema read(JsonParser json) throws IOException, MalformedException {
    ConnectSchema schema = new ConnectSchema();
    StrictJson.readFields(json, schema::readField);
    return schema;
  }

  /** Gives the values under the field, which has this schema, their types. */
  void apply(Field described, Values values) {
    if (bytes) {
      values.set(described, typed(values.get(described)));
    }
    for (ConnectSchema inner : fields) {
      Field child = described.child(inner.field);
      if (child != null) {
        inner.apply(child, values);
      }
    }
  }

  private @Nullable Value typed(@Nullable Value value) {
    try {
      if (value instanceof Value.Text text) {
        byte[] decoded = Base64.getDecoder().decode(text.text());
        return decimal ? Value.decimal(decoded, scale) : new Value.Bytes(decoded);
      }
      // Under decimal.format=NUMERIC.
      if (decimal
          && value instanceof Value.Real real
          && real.written() != null
          && real.written().length() < 1_000) {
        BigDecimal number = new BigDecimal(real.written());
        return Value.decimal(number.unscaledValue().toByteArray(), number.scale());
      }
      return value;
    } catch (IllegalArgumentException notAsTheSchemaSays) {
      return value;
    }
  }

  private void readField(String name, JsonParser json) throws IOException, MalformedException {
    switch (name) {
      case "type" -> bytes = json.getText().equals("bytes");
      case "name" -> decimal = json.getText().equals(DECIMAL);
      case "field" -> field = json.getText();
      case "parameters" -> {
        if (json.currentToken() == JsonToken.START_OBJECT) {
          StrictJson.readFields(json, this::readParameter);
        }
      }
      case "fields" -> {
        if (json.currentToken() == JsonToken.START_ARRAY) {
          readFields(json);
        }
      }
      default -> {}
    }
  }

  private void readFields(JsonParser json) throws IOException, MalformedException {
    while (json.nextToken() != JsonToken.END_ARRAY) {
      if (json.currentToken() == JsonToken.START_OBJECT) {
        ConnectSchema inner = read(json);
        if (inner.bytes || !inner.fields.isEmpty()) {
          fields.add(inner);
        }
      }
      json.skipChildren();
    }
  }

  private void readParameter(String name, JsonParser json) throws IOException {
    if (name.equals("scale")) {
      scale =
          json.getText().matches("-?\\d{1,9}") ? Long.parseLong(json.getText()) : Long.MAX_VALUE;
    }
  }
}

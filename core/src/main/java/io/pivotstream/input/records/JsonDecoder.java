package io.pivotstream.input.records;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.StrictJson;
import io.pivotstream.input.records.Value.Mark;
import java.io.IOException;

/** Reads a JSON object, or an array of them. */
public final class JsonDecoder implements RecordDecoder {
  /** The two fields of Kafka Connect's wrapper. */
  public static final String SCHEMA = "schema";

  public static final String PAYLOAD = "payload";

  private final boolean readsConnectSchemas;

  /** With {@code readsConnectSchemas}, Base64 becomes the decimal or bytes that it stands for. */
  public JsonDecoder(boolean readsConnectSchemas) {
    this.readsConnectSchemas = readsConnectSchemas;
  }

  /** Whether the bytes from {@code offset} begin as an object or an array of objects does. */
  public static boolean mayBeJson(byte[] bytes, int offset) {
    int first = afterSpaces(bytes, offset);
    int second = afterSpaces(bytes, first + 1);
    return second < bytes.length
        && (bytes[first] == '{' ? "\"}" : bytes[first] == '[' ? "{]" : "").indexOf(bytes[second])
            >= 0;
  }

  private static int afterSpaces(byte[] bytes, int start) {
    int at = start;
    while (at < bytes.length && " \t\r\n".indexOf(bytes[at]) >= 0) {
      at++;
    }
    return at;
  }

  @Override
  public boolean decode(byte[] bytes, int offset, Values into, Elements elements)
      throws MalformedException {
    return StrictJson.readDocument(
        bytes,
        offset,
        json -> {
          if (json.currentToken() != JsonToken.START_ARRAY) {
            readMessage(json, into);
            return true;
          }
          while (json.nextToken() != JsonToken.END_ARRAY) {
            if (json.currentToken() != JsonToken.START_OBJECT) {
              throw new MalformedException(
                  "expected an array of JSON objects, found one with " + read(json).describe());
            }
            readMessage(json, into);
            elements.next();
          }
          return false;
        });
  }

  private void readMessage(JsonParser json, Values into) throws IOException, MalformedException {
    StrictJson.requireObject(json);
    into.clear();
    Field root = into.root();
    ConnectSchema schema = null;
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      Field field = root.child(name);
      if (json.nextToken() == JsonToken.START_OBJECT
          && readsConnectSchemas
          && name.equals(SCHEMA)
          && field != null
          && field.isLeaf()) {
        into.set(field, Mark.OBJECT);
        schema = ConnectSchema.read(json);
      } else if (field != null) {
        readField(json, field, into);
      }
      json.skipChildren();
    }
    Field payload = root.child(PAYLOAD);
    if (schema != null && payload != null && into.get(payload) == Mark.OBJECT) {
      schema.apply(payload, into);
      into.setTyped();
    }
  }

  private static void readField(JsonParser json, Field field, Values into)
      throws IOException, MalformedException {
    into.set(field, into.has(field) ? Mark.REPEATED : read(json));
    if (json.currentToken() == JsonToken.START_OBJECT) {
      StrictJson.readFields(
          json,
          (name, inner) -> {
            Field child = field.child(name);
            if (child != null) {
              readField(inner, child, into);
            }
          });
    }
  }

  /** Numbers go by way of their text, since Jackson would make a BigInteger of a million digits. */
  private static Value read(JsonParser json) throws IOException {
    return switch (json.currentToken()) {
      case VALUE_STRING -> new Value.Text(json.getText());
      case VALUE_NUMBER_INT -> new Value.Whole(json.getText());
      case VALUE_NUMBER_FLOAT -> new Value.Real(Double.parseDouble(json.getText()), json.getText());
      case VALUE_TRUE -> Mark.TRUE;
      case VALUE_FALSE -> Mark.FALSE;
      case START_OBJECT -> Mark.OBJECT;
      case START_ARRAY -> Mark.ARRAY;
      default -> Mark.NULL;
    };
  }
}

package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Rule;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.jspecify.annotations.Nullable;

/** Reads a record of the rules topic. */
public final class RuleParser {
  private Rule.@Nullable Type type;
  private @Nullable String u;
  private @Nullable String v;
  private @Nullable String note;
  private @Nullable String id;

  private RuleParser() {}

  /** The id that a record's key holds. */
  public static String id(byte @Nullable [] key) throws MalformedException {
    if (key == null) {
      throw new MalformedException("the record has no key, which is the rule's id");
    }
    try {
      String id = UTF_8.newDecoder().decode(ByteBuffer.wrap(key)).toString();
      Limits.checkId("key", id);
      return id;
    } catch (CharacterCodingException e) {
      throw new MalformedException("the key, which is the rule's id, is not valid UTF-8");
    } catch (IllegalArgumentException e) {
      throw new MalformedException(String.valueOf(e.getMessage()));
    }
  }

  public static Rule parse(byte[] value) throws MalformedException {
    RuleParser fields = new RuleParser();
    StrictJson.readRecord(value, fields::read);
    try {
      return new Rule(
          StrictJson.required("type", fields.type),
          StrictJson.required("u", fields.u),
          StrictJson.required("v", fields.v),
          fields.note);
    } catch (IllegalArgumentException e) {
      throw new MalformedException(String.valueOf(e.getMessage()));
    }
  }

  /** The field {@code id}, which stands for the key where a rule is sent without one. */
  public static @Nullable String idField(byte[] value) throws MalformedException {
    RuleParser fields = new RuleParser();
    StrictJson.readRecord(value, fields::readId);
    return fields.id;
  }

  private void readId(String name, JsonParser json) throws IOException, MalformedException {
    if (name.equals("id") && json.currentToken() != JsonToken.VALUE_NULL) {
      StrictJson.checkFirst(name, id);
      id = StrictJson.id(name, json);
    }
  }

  private void read(String name, JsonParser json) throws IOException, MalformedException {
    switch (name) {
      case "type" -> {
        StrictJson.checkFirst(name, type);
        type = StrictJson.choice(name, Rule.Type.values(), json);
      }
      case "u" -> {
        StrictJson.checkFirst(name, u);
        u = StrictJson.id(name, json);
      }
      case "v" -> {
        StrictJson.checkFirst(name, v);
        v = StrictJson.id(name, json);
      }
      case "note" -> {
        StrictJson.checkFirst(name, note);
        note = json.currentToken() == JsonToken.VALUE_NULL ? null : StrictJson.text(name, json);
      }
      default -> {}
    }
  }
}

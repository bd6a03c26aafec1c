package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import io.pivotstream.schemas.Operation;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads edge messages: the plain ones with {@link PlainMessageScanner}, the rest with Jackson. */
final class MessageParser implements EdgeParser {
  private final PlainMessageScanner scanner = new PlainMessageScanner();

  @Override
  public void parse(byte @Nullable [] value, ChangeSink sink) throws MalformedException {
    if (value == null || !scanner.scan(value, sink)) {
      parseInFull(value, sink);
    }
  }

  /** Defines what an edge message is. The scanner is only a short cut to the same answer. */
  static void parseInFull(byte @Nullable [] value, ChangeSink sink) throws MalformedException {
    Fields fields = new Fields();
    StrictJson.readRecord(value, fields);
    byte[] u = required("u", fields.u);
    byte[] v = required("v", fields.v);
    sink.accept(fields.op == Operation.REMOVE, u, 0, u.length, v, 0, v.length);
  }

  private static byte[] required(String field, @Nullable String id) throws MalformedException {
    if (id == null) {
      throw new MalformedException("\"" + field + "\" is missing");
    }
    return id.getBytes(UTF_8);
  }

  private static final class Fields implements StrictJson.FieldReader {
    private @Nullable Operation op;
    private @Nullable String u;
    private @Nullable String v;

    @Override
    public void read(String name, JsonParser json) throws IOException, MalformedException {
      switch (name) {
        case "op" -> {
          StrictJson.checkFirst(name, op);
          op = StrictJson.choice(name, Operation.values(), json);
        }
        case "u" -> {
          StrictJson.checkFirst(name, u);
          u = StrictJson.id(name, json);
        }
        case "v" -> {
          StrictJson.checkFirst(name, v);
          v = StrictJson.id(name, json);
        }
        default -> {}
      }
    }
  }
}

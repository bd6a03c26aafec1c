package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import io.pivotstream.schemas.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rules that hold for every JSON object we take in, on top of Jackson's streaming parser. */
public final class StrictJson {
  /** Nesting is the only limit left to Jackson. The size of a record bounds the rest. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.NESTING)
                  .maxNameLength(Integer.MAX_VALUE)
                  .maxNumberLength(Integer.MAX_VALUE)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          .build();

  /** Where Jackson turns from the fault to advice about its own settings. */
  private static final Pattern ADVICE =
      Pattern.compile(": enable `| \\(for | \\(not recognized| \\(consider|: was expecting \\(");

  private StrictJson() {}

  /** Reads what it wants of an object. */
  @FunctionalInterface
  public interface FieldReader {
    /** Called with the parser on a field's value. What is left of that value is then skipped. */
    void read(String name, JsonParser json) throws IOException, MalformedException;
  }

  /** Reads a whole document, from its first token to its last. */
  @FunctionalInterface
  public interface DocumentReader<T> {
    T read(JsonParser json) throws IOException, MalformedException;
  }

  /** Passes each field of a record to the reader. */
  static void readRecord(byte @Nullable [] value, FieldReader reader) throws MalformedException {
    if (value == null) {
      throw new MalformedException("the record has no value");
    }
    checkSize(value);
    readDocument(value, 0, oneObject(reader));
  }

  static void checkSize(byte[] value) throws MalformedException {
    if (value.length > Limits.RECORD_BYTES) {
      throw new MalformedException(
          String.format(
              Locale.ROOT, "the record is %,d bytes, over the limit of 1 MiB", value.length));
    }
  }

  /** Reads the bytes from {@code offset} on, and checks that they are one document and no more. */
  public static <T> T readDocument(byte[] value, int offset, DocumentReader<T> reader)
      throws MalformedException {
    // Given bytes, Jackson would guess at UTF-16 and let overlong forms through.
    ByteBuffer bytes = ByteBuffer.wrap(value).position(offset);
    CharBuffer text = CharBuffer.allocate(value.length);
    if (UTF_8.newDecoder().decode(bytes, text, true).isError()) {
      throw new MalformedException("not valid UTF-8 at byte " + (bytes.position() + 1));
    }
    int start = text.position() > 0 && text.get(0) == '\uFEFF' ? 1 : 0;
    return readDocument(text.array(), start, text.position() - start, reader);
  }

  /** Passes each field to the reader, and checks that the text is that one object and no more. */
  public static void readObject(char[] text, int offset, int length, FieldReader reader)
      throws MalformedException {
    readDocument(text, offset, length, oneObject(reader));
  }

  public static void requireObject(JsonParser json) throws IOException, MalformedException {
    if (json.currentToken() != JsonToken.START_OBJECT) {
      throw new MalformedException("expected a JSON object, found " + describe(json));
    }
  }

  private static DocumentReader<Boolean> oneObject(FieldReader reader) {
    return json -> {
      requireObject(json);
      readFields(json, reader);
      return true;
    };
  }

  private static <T> T readDocument(char[] text, int offset, int length, DocumentReader<T> reader)
      throws MalformedException {
    try (JsonParser json = FACTORY.createParser(text, offset, length)) {
      String kind = json.nextToken() == JsonToken.START_ARRAY ? "array" : "object";
      T result = reader.read(json);
      if (json.nextToken() != null) {
        throw new MalformedException("there is more after the JSON " + kind);
      }
      return result;
    } catch (JsonProcessingException e) {
      throw new MalformedException(explain(e));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Passes each field of the object that the parser has just entered to the reader. */
  public static void readFields(JsonParser json, FieldReader reader)
      throws IOException, MalformedException {
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      json.nextToken();
      reader.read(name, json);
      json.skipChildren();
    }
  }

  /** The id that the parser is on: a string as it is, or an integer's digits. */
  public static String id(String field, JsonParser json) throws IOException, MalformedException {
    JsonToken token = json.currentToken();
    if (token != JsonToken.VALUE_STRING && token != JsonToken.VALUE_NUMBER_INT) {
      throw wrongType(field, "a string or an integer", json);
    }
    String id = json.getText();
    try {
      Limits.checkId(field, id);
    } catch (IllegalArgumentException e) {
      throw new MalformedException(String.valueOf(e.getMessage()));
    }
    return token == JsonToken.VALUE_NUMBER_INT && id.equals("-0") ? "0" : id;
  }

  static String text(String field, JsonParser json) throws IOException, MalformedException {
    if (json.currentToken() != JsonToken.VALUE_STRING) {
      throw wrongType(field, "a string", json);
    }
    return json.getText();
  }

  /** What a field gave, unless it never came. */
  static <T> T required(String field, @Nullable T value) throws MalformedException {
    if (value == null) {
      throw new MalformedException(Excerpt.quote(field) + " is missing");
    }
    return value;
  }

  /** The finite number that the parser is on. */
  static double number(String field, JsonParser json) throws IOException, MalformedException {
    // By way of its text, since Jackson would first make a BigInteger of a million digits.
    double number =
        json.currentToken().isNumeric() ? Double.parseDouble(json.getText()) : Double.NaN;
    if (!Double.isFinite(number)) {
      throw wrongType(field, "a number", json);
    }
    return number;
  }

  /** The constant whose name, in lower case, is the string that the parser is on. */
  static <E extends Enum<E>> E choice(String field, E[] choices, JsonParser json)
      throws IOException, MalformedException {
    StringBuilder expected = new StringBuilder();
    for (int i = 0; i < choices.length; i++) {
      String name = choices[i].name().toLowerCase(Locale.ROOT);
      if (json.currentToken() == JsonToken.VALUE_STRING && json.getText().equals(name)) {
        return choices[i];
      }
      expected.append(i == 0 ? "" : i < choices.length - 1 ? ", " : " or ");
      expected.append('"').append(name).append('"');
    }
    throw wrongType(field, expected.toString(), json);
  }

  /** Refuses a field that was already read, since parsers disagree on which of two counts. */
  public static void checkFirst(String field, @Nullable Object earlier) throws MalformedException {
    if (earlier != null) {
      throw new MalformedException(Excerpt.quote(field) + " appears twice");
    }
  }

  static MalformedException wrongType(String field, String expected, JsonParser json)
      throws IOException {
    return new MalformedException(
        Excerpt.quote(field) + " must be " + expected + ", not " + describe(json));
  }

  private static String describe(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    if (token == null) {
      return "nothing";
    }
    return switch (token) {
      case START_OBJECT -> "an object";
      case START_ARRAY -> "an array";
      case VALUE_STRING -> Excerpt.quote(json.getText());
      default -> Excerpt.of(json.getText(), 40);
    };
  }

  private static String explain(JsonProcessingException e) {
    if (e instanceof StreamConstraintsException) {
      return "the JSON is nested deeper than the limit of " + Limits.NESTING + " levels";
    }
    String fault = String.valueOf(e.getOriginalMessage());
    if (e instanceof JsonEOFException || fault.startsWith("Unexpected end-of-input")) {
      return "not valid JSON: it ends before the object does";
    }
    JsonLocation location = e.getLocation();
    String where =
        location == null || location.getLineNr() != 1
            ? ""
            : " near character " + location.getColumnNr();
    return "not valid JSON" + where + ": " + Excerpt.of(ADVICE.split(fault, 2)[0], 120);
  }
}

package io.pivotstream.input;

import io.pivotstream.input.records.Field;
import io.pivotstream.input.records.JsonDecoder;
import io.pivotstream.input.records.RecordDecoder;
import io.pivotstream.input.records.RegistryHeader;
import io.pivotstream.input.records.SchemaSource;
import io.pivotstream.input.records.Values;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Turns a record of the edges topic into edge changes. A parser serves one thread.
 *
 * <pre>
 * bytes ─▶ {@link RecordDecoder} ─▶ {@link Values} ─▶ {@link ChangeReader} ─▶ changes
 *    └───▶ {@link PlainMessageScanner}, a short cut to the same answer ───────┘
 * </pre>
 */
public final class EdgeParser {
  /** A few bytes of Avro can stand for a long id, and one record must fit in one transaction. */
  private static final int MOST_ID_BYTES = 16 << 20;

  private final SchemaSource schemas;
  private final JsonDecoder json;
  private final ChangeReader reader;
  private final Values values;
  private final @Nullable PlainMessageScanner scanner;

  /** The first record is read in full, so that the reader can warn of a column that it lacks. */
  private boolean first = true;

  // The messages of the array that is being read, and the bytes of their ids.
  private int messages;
  private int idBytes;
  private final ChangeSink measure =
      (remove, u, uAt, uLength, v, vAt, vLength, score) -> idBytes += uLength + vLength;

  EdgeParser(
      InputSettings input,
      ScorePolicy scores,
      boolean wantsScores,
      SchemaSource schemas,
      Consumer<String> warnings) {
    Field root = Field.root();
    this.schemas = schemas;
    this.json = new JsonDecoder(!input.keepsBase64());
    this.reader =
        switch (input.format()) {
          case JSON -> new MessageReader(root, input, scores, wantsScores, warnings);
          case DEBEZIUM -> new DebeziumReader(root, input, scores, warnings);
        };
    this.values = new Values(root);
    this.scanner =
        PlainMessageScanner.suits(input)
            ? new PlainMessageScanner(input, wantsScores ? scores : null)
            : null;
  }

  /**
   * Reads edge messages, such as {@code {"op":"add","u":"ann","v":"anne"}}, and not their scores.
   */
  public static EdgeParser json() {
    return json(ScorePolicy.IGNORE);
  }

  public static EdgeParser json(ScorePolicy scores) {
    return of(InputSettings.PLAIN, scores, SchemaSource.NONE);
  }

  /** Also hands on the scores that this graph ignores, since another may read the same topic. */
  public static EdgeParser jsonForForwarding(ScorePolicy scores) {
    return new EdgeParser(InputSettings.PLAIN, scores, true, SchemaSource.NONE, warning -> {});
  }

  /** The parser for a graph's edges topic. */
  public static EdgeParser of(InputSettings input, ScorePolicy scores, SchemaSource schemas) {
    return new EdgeParser(
        input,
        scores,
        scores.readsScores(),
        schemas,
        LoggerFactory.getLogger(EdgeParser.class)::warn);
  }

  /**
   * Hands the record's changes to the sink.
   *
   * @throws MalformedException if the record cannot be used; the sink has then had none of it
   */
  public void parse(byte @Nullable [] value, ChangeSink sink) throws MalformedException {
    if (value == null) {
      reader.readTombstone();
    } else if (!scan(value, Integer.MAX_VALUE, sink)) {
      parseInFull(value, sink);
    }
  }

  /**
   * Tells the sink what the record makes of its key's one edge.
   *
   * @throws MalformedException if the record cannot be used; the sink has then had none of it
   */
  public void parseKeyed(byte @Nullable [] value, KeySink sink) throws MalformedException {
    if (value == null) {
      sink.tombstone();
    } else if (!scan(value, 1, sink)) {
      parseKeyedInFull(value, sink);
    }
  }

  private boolean scan(byte[] value, int most, ChangeSink sink) {
    if (first) {
      first = false;
      return false;
    }
    return scanner != null && scanner.scan(value, start(value), most, sink);
  }

  void parseInFull(byte[] value, ChangeSink sink) throws MalformedException {
    RecordDecoder decoder = decoder(value);
    // An array is read twice, so that it is taken whole or not at all with none of it kept.
    messages = 0;
    idBytes = 0;
    if (decoder.decode(value, start(value), values, this::checkMessage)) {
      reader.read(values, sink);
    } else {
      decoder.decode(value, start(value), values, () -> reader.read(values, sink));
    }
  }

  private void parseKeyedInFull(byte[] value, KeySink sink) throws MalformedException {
    RecordDecoder decoder = decoder(value);
    messages = 0;
    if (decoder.decode(value, start(value), values, () -> messages++) || messages == 1) {
      reader.readKeyed(values, sink);
    } else if (messages == 0) {
      sink.holdNoEdge();
    } else {
      throw new MalformedException(
          ("the array has %d messages, and under --edges keyed a key holds one edge. Send each with"
                  + " a key of its own, or the array with no key.")
              .formatted(messages));
    }
  }

  private void checkMessage() throws MalformedException {
    messages++;
    try {
      reader.read(values, measure);
    } catch (MalformedException e) {
      throw new MalformedException("message " + messages + " of the array: " + e.reason());
    }
    if (idBytes > MOST_ID_BYTES) {
      throw new MalformedException("the array's ids are over the limit of 16 MiB in all");
    }
  }

  private RecordDecoder decoder(byte[] value) throws MalformedException {
    StrictJson.checkSize(value);
    if (!RegistryHeader.isOn(value)) {
      return json;
    }
    try {
      RecordDecoder binary = schemas.decoder(RegistryHeader.schemaId(value));
      return binary == null ? json : binary;
    } catch (MalformedException noSchema) {
      if (JsonDecoder.mayBeJson(value, RegistryHeader.BYTES)) {
        return json;
      }
      throw noSchema;
    }
  }

  private static int start(byte[] value) {
    return RegistryHeader.isOn(value) ? RegistryHeader.BYTES : 0;
  }
}

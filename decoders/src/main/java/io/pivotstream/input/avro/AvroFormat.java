package io.pivotstream.input.avro;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.records.RecordDecoder;
import io.pivotstream.input.records.SchemaFormat;
import java.util.List;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/**
 * Reads each record by the schema that it was written with, and finds fields by name or alias. So
 * any change of schema that keeps the columns is followed.
 */
public final class AvroFormat implements SchemaFormat {
  @Override
  public String type() {
    return "AVRO";
  }

  @Override
  public RecordDecoder decoder(String text, List<String> references) throws MalformedException {
    // Names and defaults that other clients let through harm no reader.
    Schema.Parser parser =
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    try {
      references.forEach(parser::parse);
      Schema schema = parser.parse(text);
      return (bytes, offset, into, elements) ->
          new AvroReader(bytes, offset, into).readRecord(schema, elements);
    } catch (RuntimeException | StackOverflowError e) {
      if (e.getCause() instanceof JsonProcessingException) {
        throw new MalformedException(
            "it is not valid Avro: its JSON is broken, or nested too deeply");
      }
      String cause = e.getMessage() == null ? "it is nested too deeply" : e.getMessage();
      throw new MalformedException("it is not valid Avro: " + Excerpt.of(cause, 200));
    }
  }
}

package io.pivotstream.input;

import com.google.protobuf.CodedOutputStream;
import io.pivotstream.input.avro.AvroFormat;
import io.pivotstream.input.protobuf.ProtobufFormat;
import io.pivotstream.input.records.RecordDecoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** Records behind a registry's header, as Avro's and Protobuf's own libraries write them. */
final class Framed {
  static final byte[] HEADER = {0, 0, 0, 0, 1};

  @FunctionalInterface
  interface Fields {
    void write(CodedOutputStream out) throws IOException;
  }

  private Framed() {}

  static EdgeParser parser(RecordDecoder decoder, InputFormat format, String columns) {
    return new EdgeParser(
        new InputSettings(format, List.of(columns.split(","))),
        new ScorePolicy(true, null, null),
        true,
        id -> decoder,
        warning -> {});
  }

  static RecordDecoder avro(String schema, String... references) throws MalformedException {
    return new AvroFormat()
        .decoder(quoted(schema), List.of(references).stream().map(Framed::quoted).toList());
  }

  static RecordDecoder protobuf(String schema, String... references) throws MalformedException {
    return new ProtobufFormat()
        .decoder(quoted(schema), List.of(references).stream().map(Framed::quoted).toList());
  }

  /** The value is in Avro's JSON encoding. In both texts, ' stands for a double quote. */
  static byte[] avroRecord(String schemaText, String value) {
    Schema schema = new Schema.Parser().parse(quoted(schemaText));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      Object datum =
          new GenericDatumReader<>(schema)
              .read(null, DecoderFactory.get().jsonDecoder(schema, quoted(value)));
      BinaryEncoder out = EncoderFactory.get().blockingBinaryEncoder(bytes, null);
      new GenericDatumWriter<>(schema).write(datum, out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return join(HEADER, bytes.toByteArray());
  }

  static byte[] message(Fields fields) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      CodedOutputStream out = CodedOutputStream.newInstance(bytes);
      fields.write(out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** A record of its file's first message. */
  static byte[] protobufRecord(Fields fields) {
    return join(HEADER, new byte[1], message(fields));
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    List.of(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  static byte[] bytes(int... values) {
    byte[] bytes = new byte[values.length];
    for (int at = 0; at < values.length; at++) {
      bytes[at] = (byte) values[at];
    }
    return bytes;
  }

  static String quoted(String text) {
    return text.replace('\'', '"');
  }
}

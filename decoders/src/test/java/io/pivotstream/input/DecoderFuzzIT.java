package io.pivotstream.input;

import static io.pivotstream.input.Framed.HEADER;
import static io.pivotstream.input.Framed.avro;
import static io.pivotstream.input.Framed.avroRecord;
import static io.pivotstream.input.Framed.join;
import static io.pivotstream.input.Framed.parser;
import static io.pivotstream.input.Framed.protobuf;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.input.avro.AvroFormat;
import io.pivotstream.input.protobuf.ProtobufFormat;
import io.pivotstream.input.records.RecordDecoder;
import io.pivotstream.input.records.SchemaFormat;
import io.pivotstream.testing.Fuzzing;
import io.pivotstream.testing.Fuzzing.Target;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Any record, under any schema, is read whole or rejected in one short line. */
@Tag("slow")
public class DecoderFuzzIT {
  private static final List<byte[]> AVRO =
      List.of(
          avroRecord(AvroTest.EDGE, AvroTest.FULL), avroRecord(AvroTest.ENVELOPE, AvroTest.MOVE));
  private static final List<byte[]> PROTOBUF =
      List.of(join(HEADER, ProtobufTest.FULL), ProtobufTest.CREATED);
  private static final List<Target> TARGETS = targets();

  public static void fuzzerTestOneInput(byte[] input) throws Throwable {
    Fuzzing.testOne(TARGETS, input);
  }

  @Test
  void noRecordOrSchemaBreaksADecoder(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path directory)
      throws Exception {
    Fuzzing.run(DecoderFuzzIT.class, TARGETS, directory);
  }

  private static List<Target> targets() {
    try {
      return List.of(
          records(avro(AvroTest.EDGE), AVRO),
          records(avro(AvroTest.ENVELOPE), AVRO),
          records(avro("['null',{'type':'array','items':'Edge'}]", AvroTest.EDGE), AVRO),
          records(protobuf(ProtobufTest.EDGES, ProtobufTest.COMMON), PROTOBUF),
          schemas(new AvroFormat(), AVRO, AvroTest.EDGE, AvroTest.ENVELOPE),
          schemas(new ProtobufFormat(), PROTOBUF, ProtobufTest.EDGES));
    } catch (MalformedException e) {
      throw new AssertionError(e);
    }
  }

  private static Target records(RecordDecoder decoder, List<byte[]> seeds) {
    return new Target(
        () ->
            seeds.stream().map(one -> Arrays.copyOfRange(one, HEADER.length, one.length)).toList(),
        body -> check(decoder, join(HEADER, body)));
  }

  private static Target schemas(SchemaFormat format, List<byte[]> records, String... seeds) {
    return new Target(
        () -> Stream.of(seeds).map(text -> Framed.quoted(text).getBytes(UTF_8)).toList(),
        text -> {
          try {
            RecordDecoder decoder = format.decoder(new String(text, UTF_8), List.of());
            records.forEach(record -> check(decoder, record));
          } catch (MalformedException e) {
            RecordFuzzer.checkReason(e);
          }
        });
  }

  private static void check(RecordDecoder decoder, byte[] record) {
    RecordFuzzer.check(parser(decoder, InputFormat.JSON, "u,v"), record);
    RecordFuzzer.check(parser(decoder, InputFormat.JSON, "next.left,tags.t"), record);
    RecordFuzzer.check(parser(decoder, InputFormat.DEBEZIUM, "u,v"), record);
  }
}

package io.pivotstream.input;

import static io.pivotstream.input.Framed.HEADER;
import static io.pivotstream.input.Framed.avro;
import static io.pivotstream.input.Framed.bytes;
import static io.pivotstream.input.Framed.join;
import static io.pivotstream.input.Framed.parser;
import static io.pivotstream.input.Framed.protobuf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.schemas.Limits;
import io.pivotstream.testing.ChildJvm;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The records and schemas that ask the most of a decoder, in a heap of 256 MiB. */
@Tag("slow")
public class DecoderLimitsIT {
  private static final int ROOM = Limits.RECORD_BYTES - 100;
  private static final byte[] HUGE = bytes(0xFE, 0xFF, 0xFF, 0xFF, 0x0F);

  @Test
  void eachIsReadOrRejectedWithItsReason(@TempDir Path directory) throws Exception {
    String output = ChildJvm.run(directory, Duration.ofMinutes(2), List.of(getClass().getName()));

    assertThat(output.lines()).last().isEqualTo("All held.");
  }

  public static void main(String[] args) throws Exception {
    avroRecords();
    protobufRecords();
    jsonRecords();
    schemas();
    System.out.println("All held.");
  }

  private static void avroRecords() throws Exception {
    EdgeParser edges = parser(avro(AvroTest.EDGE), InputFormat.JSON, "u,v");
    assertRejected("ends before", edges, join(HEADER, bytes(0, 0), HUGE));
    assertChanges(1, edges, nestedAvro(63));
    assertRejected("limit of 64 levels", edges, nestedAvro(64));
    assertRejected("limit of 64 levels", edges, nestedAvro(100_000));
    assertRejected("over the limit of 1 MiB", edges, join(HEADER, new byte[Limits.RECORD_BYTES]));

    String record =
        "{'type':'record','name':'%s','fields':[{'name':'u','type':%s},{'name':'v','type':%s}]}";
    String nulls = record.formatted("R", "{'type':'array','items':'null'}", "'int'");
    assertRejected(
        "far more values", parser(avro(nulls), InputFormat.JSON, "u,v"), join(HEADER, HUGE));
    String doubling = "'null'";
    for (int level = 0; level < 60; level++) {
      doubling =
          record.formatted("R" + level, doubling, level == 0 ? "'null'" : "'R" + (level - 1) + "'");
    }
    assertRejected("far more values", parser(avro(doubling), InputFormat.JSON, "u,v"), HEADER);

    // Each byte of this record makes an id of a thousand digits.
    String wide = "{'type':'fixed','name':'F','size':1,'logicalType':'decimal','scale':1000}";
    String array = "{'type':'array','items':" + record.formatted("R", wide, "'F'") + "}";
    assertRejected(
        "limit of 16 MiB",
        parser(avro(array), InputFormat.JSON, "u,v"),
        join(HEADER, bytes(0x80, 0x80, 0x20), repeat(bytes(1, 3), 1 << 18), bytes(0)));
  }

  private static void protobufRecords() throws Exception {
    EdgeParser edges =
        parser(protobuf(ProtobufTest.EDGES, ProtobufTest.COMMON), InputFormat.JSON, "u,v");
    byte[] start = join(HEADER, bytes(0), ProtobufTest.FULL);
    assertRejected(
        "a length in it is wrong", edges, join(start, bytes(0x0A, 0xFF, 0xFF, 0xFF, 0xFF, 7)));
    assertChanges(1, edges, join(start, repeat(bytes(0x7B), 60), repeat(bytes(0x7C), 60)));
    assertRejected("limit of 64 levels", edges, join(start, repeat(bytes(0x7B), ROOM)));
    assertChanges(1, edges, join(start, repeat(bytes(0x3A, 0), ROOM / 2)));
    assertRejected("a tag or a length in it is wrong", edges, join(HEADER, HUGE, new byte[ROOM]));
  }

  private static void jsonRecords() throws Exception {
    EdgeParser json = EdgeParser.json();
    String edge = "{'u':1,'v':2}";
    assertChanges(74_001, json, text("[" + (edge + ",").repeat(74_000) + edge + "]"));
    assertRejected("message 74001 of", json, text("[" + (edge + ",").repeat(74_000) + "{}]"));
    assertRejected("limit of 64 levels", json, text("{'schema':" + "{'fields':[".repeat(90_000)));
    assertChanges(
        1,
        json,
        text(
            "{'schema':{'fields':["
                + "{'type':'bytes'},".repeat(60_000)
                + "{}]},'payload':"
                + edge
                + "}"));
  }

  private static void schemas() throws Exception {
    assertRejected("not valid Avro", () -> avro("{'type':'array','items':".repeat(40_000)));
    assertRejected("not valid Protobuf", () -> protobuf("message M {".repeat(90_000)));
    assertRejected(
        "deeper than 64", () -> protobuf("package " + "a.".repeat(500_000) + "a; message M {}"));
    assertThat(avro("{'type':'int','x':[" + "{},".repeat(340_000) + "{}]}")).isNotNull();
    String many =
        IntStream.range(0, 30_000)
            .mapToObj("message M%d{optional M1 a=1;}"::formatted)
            .collect(Collectors.joining());
    assertThat(protobuf(many)).isNotNull();
  }

  /** Each level is a record in a record. The innermost has a map inside it too. */
  private static byte[] nestedAvro(int levels) {
    return join(
        HEADER,
        repeat(bytes(0, 0, 2, 'a', 2), levels - 1),
        bytes(0, 0, 2, 'a', 0),
        repeat(bytes(2, 0), levels));
  }

  private static void assertChanges(long expected, EdgeParser parser, byte[] record)
      throws MalformedException {
    AtomicLong changes = new AtomicLong();
    parser.parse(record, counting(changes));
    assertThat(changes).hasValue(expected);
  }

  private static void assertRejected(String reason, EdgeParser parser, byte[] record) {
    AtomicLong changes = new AtomicLong();
    assertRejected(reason, () -> parser.parse(record, counting(changes)));
    assertThat(changes).hasValue(0);
  }

  private static void assertRejected(String reason, ThrowingCallable read) {
    assertThatThrownBy(read).isInstanceOf(MalformedException.class).hasMessageContaining(reason);
  }

  private static ChangeSink counting(AtomicLong changes) {
    return (remove, u, uAt, uLength, v, vAt, vLength, score) -> changes.incrementAndGet();
  }

  private static byte[] repeat(byte[] part, int times) {
    byte[] all = new byte[part.length * times];
    for (int at = 0; at < all.length; at++) {
      all[at] = part[at % part.length];
    }
    return all;
  }

  private static byte[] text(String json) {
    return Framed.quoted(json).getBytes(UTF_8);
  }
}

package io.pivotstream.input;

import static io.pivotstream.input.Framed.HEADER;
import static io.pivotstream.input.Framed.bytes;
import static io.pivotstream.input.Framed.join;
import static io.pivotstream.input.Framed.message;
import static io.pivotstream.input.Framed.parser;
import static io.pivotstream.input.Framed.protobuf;
import static io.pivotstream.input.Framed.protobufRecord;
import static io.pivotstream.input.RecordingSink.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Int64Value;
import com.google.protobuf.StringValue;
import com.google.protobuf.Timestamp;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProtobufTest {
  static final String COMMON =
      "syntax = 'proto3'; package shop.common; enum Op { OP_UNSPECIFIED = 0; OP_REMOVE = 2; }";

  static final String EDGES =
      """
      syntax = 'proto3';
      package shop.matches;
      import 'common.proto';
      import 'google/protobuf/timestamp.proto';
      import 'google/protobuf/wrappers.proto';
      import 'confluent/type/decimal.proto';
      message Edge {
        string u = 1;
        int64 v = 2;
        optional float score = 3;
        common.Op op = 4;
        map<string, string> tags = 5;
        google.protobuf.Timestamp at = 6;
        repeated Edge others = 7;
      }
      enum NotAMessage { NONE = 0; }
      message Envelope {
        message Row {
          .google.protobuf.StringValue u = 1;
          oneof end { google.protobuf.Int64Value v = 2; }
          confluent.type.Decimal score = 3 [(confluent.field_meta) = {params: [{key: 'scale', value: '2'}]}];
        }
        Row before = 1;
        Row after = 2;
        string op = 3;
      }
      """;

  static final byte[] FULL =
      message(
          out -> {
            out.writeString(1, "overwritten");
            out.writeMessage(6, Timestamp.newBuilder().setSeconds(5).build());
            out.writeString(1, "Zoë");
            out.writeInt64(2, -7);
            out.writeFloat(3, 0.9f);
            out.writeEnum(4, 2);
            out.writeByteArray(7, message(other -> other.writeString(1, "ignored")));
            out.writeFixed64(99, 1);
          });

  private static final byte[] ROW =
      message(
          out -> {
            out.writeMessage(1, StringValue.of("a"));
            out.writeMessage(2, Int64Value.of(0));
            out.writeByteArray(
                3,
                message(
                    decimal -> {
                      decimal.writeByteArray(1, bytes(93));
                      decimal.writeInt32(3, 2);
                    }));
          });

  static final byte[] CREATED =
      join(
          HEADER,
          bytes(2, 2),
          message(
              out -> {
                out.writeByteArray(2, ROW);
                out.writeString(3, "c");
              }));

  private final EdgeParser parser = parser(protobuf(EDGES, COMMON), InputFormat.JSON, "u,v");

  ProtobufTest() throws MalformedException {}

  @Test
  void theFirstMessageIsReadWithEitherFormOfIndexOrNone() {
    for (byte[] indexes : new byte[][] {{0}, {2, 0}, {}}) {
      assertThat(read(parser, join(HEADER, indexes, FULL))).isEqualTo("-Zoë,-7:0.9");
    }
  }

  @Test
  void aFieldThatIsLeftOutIsZeroUnlessItIsOptional() {
    assertThat(read(parser, protobufRecord(out -> out.writeString(1, "a")))).isEqualTo("+a,0");
    assertThat(read(parser, protobufRecord(out -> out.writeInt64(2, 1))))
        .isEqualTo("rejected: \"u\" is empty");
  }

  @Test
  void indexesNameLaterAndNestedMessagesWhoseWrappersAndDecimalsAreRead() throws Exception {
    EdgeParser debezium = parser(protobuf(EDGES, COMMON), InputFormat.DEBEZIUM, "u,v,score");

    assertThat(read(debezium, CREATED)).isEqualTo("+a,0:0.93");
    assertThat(read(parser, join(HEADER, bytes(4, 2, 0), ROW))).isEqualTo("+a,0:0.93");
    assertThat(RecordingSink.readKeyed(debezium, join(HEADER, bytes(4, 2, 0))))
        .isEqualTo("no edge");
  }

  @Test
  void everyScalarGivesItsOwnDigits() throws Exception {
    Map<String, Framed.Fields> signed =
        Map.of(
            "int32", out -> out.writeInt32(1, -2),
            "sint32", out -> out.writeSInt32(1, -2),
            "sfixed32", out -> out.writeSFixed32(1, -2),
            "sint64", out -> out.writeSInt64(1, -2),
            "sfixed64", out -> out.writeSFixed64(1, -2));
    for (var type : signed.entrySet()) {
      assertThat(idOf(type.getKey(), type.getValue())).as(type.getKey()).isEqualTo("+-2,d");
    }
    assertThat(idOf("uint32", out -> out.writeUInt32(1, -1))).isEqualTo("+4294967295,d");
    assertThat(idOf("fixed32", out -> out.writeFixed32(1, -1))).isEqualTo("+4294967295,d");
    assertThat(idOf("uint64", out -> out.writeUInt64(1, -1))).isEqualTo("+18446744073709551615,d");
    assertThat(idOf("fixed64", out -> out.writeFixed64(1, -1)))
        .isEqualTo("+18446744073709551615,d");
    assertThat(idOf("bytes", out -> out.writeByteArray(1, bytes(0, 255)))).isEqualTo("+00ff,d");
  }

  @Test
  void aRecordThatDoesNotFitItsSchemaIsRejected() {
    byte[] whole = join(HEADER, bytes(0), FULL);

    assertThat(read(parser, Arrays.copyOf(whole, whole.length - 1))).contains("middle of a field");
    assertThat(read(parser, protobufRecord(out -> out.writeInt32(1, 5))))
        .contains("\"u\" has another type");
    assertThat(read(parser, join(HEADER, bytes(2, 8), FULL))).contains("indexes name no message");
    assertThat(read(parser, join(whole, bytes(0x20, 9)))).contains("\"op\" must be", "not 9");
  }

  @Test
  void aBadSchemaSaysWhy() {
    assertThatThrownBy(() -> protobuf("message {")).hasMessageContaining("not valid Protobuf");
    assertThatThrownBy(() -> protobuf(COMMON)).hasMessageContaining("declares no Protobuf message");
  }

  private static String idOf(String type, Framed.Fields fields) throws MalformedException {
    String proto2 = "message M { required %s u = 1; optional string v = 2 [default = 'd']; }";
    return read(
        parser(protobuf(proto2.formatted(type)), InputFormat.JSON, "u,v"), protobufRecord(fields));
  }
}

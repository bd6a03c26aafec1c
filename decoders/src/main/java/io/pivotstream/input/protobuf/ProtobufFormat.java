package io.pivotstream.input.protobuf;

import com.squareup.wire.schema.Location;
import com.squareup.wire.schema.internal.parser.ProtoFileElement;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.records.RecordDecoder;
import io.pivotstream.input.records.SchemaFormat;
import java.util.List;

/**
 * Reads each record by the {@code .proto} text that it was written with, and finds fields by name.
 * A type that the schema imports and the registry does not give is skipped like any unwanted field.
 */
public final class ProtobufFormat implements SchemaFormat {
  /** The built-in imports that can hold an id or a score. A registry lists them as no reference. */
  private static final List<String> BUILT_IN =
      List.of(
          """
          syntax = "proto3";
          package google.protobuf;
          message DoubleValue { double value = 1; }
          message FloatValue { float value = 1; }
          message Int64Value { int64 value = 1; }
          message UInt64Value { uint64 value = 1; }
          message Int32Value { int32 value = 1; }
          message UInt32Value { uint32 value = 1; }
          message BoolValue { bool value = 1; }
          message StringValue { string value = 1; }
          message BytesValue { bytes value = 1; }
          """,
          """
          syntax = "proto3";
          package confluent.type;
          message Decimal { bytes value = 1; uint32 precision = 2; int32 scale = 3; }
          """);

  @Override
  public String type() {
    return "PROTOBUF";
  }

  @Override
  public RecordDecoder decoder(String text, List<String> references) throws MalformedException {
    ProtoType root = ProtoType.root();
    for (String imported : BUILT_IN) {
      root.declare(parse(imported));
    }
    for (String imported : references) {
      root.declare(parse(imported));
    }
    List<ProtoType> messages = root.declare(parse(text));
    if (messages.isEmpty()) {
      throw new MalformedException("it declares no Protobuf message");
    }
    root.link();
    return (bytes, offset, into, elements) -> {
      ProtobufReader.read(messages, bytes, offset, into);
      return true;
    };
  }

  private static ProtoFileElement parse(String text) throws MalformedException {
    try {
      return new ProtoParser(Location.get("schema"), text.toCharArray()).readProtoFile();
    } catch (RuntimeException | StackOverflowError e) {
      String cause = e.getMessage() == null ? "it is nested too deeply" : e.getMessage();
      throw new MalformedException("it is not valid Protobuf: " + Excerpt.of(cause, 200));
    }
  }
}

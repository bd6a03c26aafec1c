package io.pivotstream.input.protobuf;

import static com.google.protobuf.WireFormat.WIRETYPE_FIXED32;
import static com.google.protobuf.WireFormat.WIRETYPE_FIXED64;
import static com.google.protobuf.WireFormat.WIRETYPE_LENGTH_DELIMITED;
import static com.google.protobuf.WireFormat.WIRETYPE_VARINT;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.records.Field;
import io.pivotstream.input.records.Value;
import io.pivotstream.input.records.Value.Mark;
import io.pivotstream.input.records.Values;
import io.pivotstream.schemas.Limits;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks one record beside its schema, and goes only into the messages that hold a wanted field.
 *
 * <pre>
 * record  = indexes, message
 * indexes = count, count × the place of a message among those of its file or parent (zigzag varints)
 *         | 0, for the file's first message
 * </pre>
 *
 * Some clients leave the indexes out. What then stands in their place is a field's tag, which would
 * name a message four or more levels down. Where there is none, the first message is meant.
 */
final class ProtobufReader {
  /** Field 1, as a varint. */
  private static final int LOWEST_TAG = 8;

  private final CodedInputStream in;
  private final Values values;

  private ProtobufReader(byte[] bytes, int offset, Values values) {
    this.in = CodedInputStream.newInstance(bytes, offset, bytes.length - offset);
    this.values = values;
    in.setRecursionLimit(Limits.NESTING);
  }

  /** {@code messages} are those at the top of the schema's file. */
  static void read(List<ProtoType> messages, byte[] bytes, int offset, Values into)
      throws MalformedException {
    ProtobufReader reader = new ProtobufReader(bytes, offset, into);
    ProtoType message = reader.readIndexes(messages);
    if (message == null) {
      if (offset < bytes.length && Byte.toUnsignedInt(bytes[offset]) < LOWEST_TAG) {
        throw invalid("its message indexes name no message");
      }
      reader = new ProtobufReader(bytes, offset, into);
      message = messages.get(0);
    }
    into.clear();
    into.setTyped();
    try {
      reader.readMessage(message, into.root());
    } catch (IOException e) {
      throw invalid(
          String.valueOf(e.getMessage()).contains("levels of nesting")
              ? "it is nested deeper than the limit of " + Limits.NESTING + " levels"
              : "a tag or a length in it is wrong, or it ends in the middle of a field");
    }
  }

  private @Nullable ProtoType readIndexes(List<ProtoType> messages) {
    try {
      int count = in.readSInt32();
      ProtoType found = count == 0 ? messages.get(0) : null;
      for (List<ProtoType> choices = messages; count > 0; count--) {
        int index = in.readSInt32();
        if (index < 0 || index >= choices.size()) {
          return null;
        }
        found = choices.get(index);
        choices = found.messages();
      }
      return found;
    } catch (IOException noIndexes) {
      return null;
    }
  }

  /** A field that comes twice has its last value, and a message that does is merged. */
  private void readMessage(ProtoType message, Field parent) throws IOException, MalformedException {
    for (ProtoField declared : message.fields()) {
      Field field = parent.child(declared.name());
      if (field != null && !values.has(field)) {
        values.set(field, declared.absent());
      }
    }
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      ProtoField declared = message.field(WireFormat.getTagFieldNumber(tag));
      Field field = declared == null || declared.repeated() ? null : parent.child(declared.name());
      if (declared != null && field != null) {
        values.set(field, readValue(declared, tag, field));
      } else {
        skip(tag);
      }
    }
  }

  private Value readValue(ProtoField declared, int tag, Field field)
      throws IOException, MalformedException {
    int wireType =
        switch (declared.typeName()) {
          case "double", "fixed64", "sfixed64" -> WIRETYPE_FIXED64;
          case "float", "fixed32", "sfixed32" -> WIRETYPE_FIXED32;
          case "bool", "int32", "sint32", "uint32", "int64", "sint64", "uint64" -> WIRETYPE_VARINT;
          default -> declared.isEnum() ? WIRETYPE_VARINT : WIRETYPE_LENGTH_DELIMITED;
        };
    if (WireFormat.getTagWireType(tag) != wireType) {
      throw invalid(Excerpt.quote(declared.name()) + " has another type in it");
    }
    return switch (declared.typeName()) {
      case "string" -> Value.text(in.readByteArray());
      case "bytes" -> new Value.Bytes(in.readByteArray());
      case "bool" -> Value.of(in.readBool());
      case "double" -> Value.of(in.readDouble());
      case "float" -> Value.of(in.readFloat());
      case "int32" -> Value.of((long) in.readInt32());
      case "sint32" -> Value.of((long) in.readSInt32());
      case "sfixed32" -> Value.of((long) in.readSFixed32());
      case "uint32" -> Value.of(Integer.toUnsignedLong(in.readUInt32()));
      case "fixed32" -> Value.of(Integer.toUnsignedLong(in.readFixed32()));
      case "int64" -> Value.of(in.readInt64());
      case "sint64" -> Value.of(in.readSInt64());
      case "sfixed64" -> Value.of(in.readSFixed64());
      case "uint64" -> new Value.Whole(Long.toUnsignedString(in.readUInt64()));
      case "fixed64" -> new Value.Whole(Long.toUnsignedString(in.readFixed64()));
      default -> declared.isEnum() ? declared.constant(in.readEnum()) : readNested(declared, field);
    };
  }

  private Value readNested(ProtoField declared, Field field)
      throws IOException, MalformedException {
    int outerLimit = in.pushLimit(in.readRawVarint32());
    ProtoType message = declared.type();
    ProtoField wrapped = message != null && message.isWrapper() ? message.field(1) : null;
    Value value = Mark.OBJECT;
    if (message == null) {
      in.skipRawBytes(in.getBytesUntilLimit());
    } else if (wrapped == null || wrapped.type() != null) {
      readMessage(message, field);
    } else {
      value = wrapped.absent();
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        if (WireFormat.getTagFieldNumber(tag) == 1) {
          value = readValue(wrapped, tag, field);
        } else {
          skip(tag);
        }
      }
    }
    in.popLimit(outerLimit);
    return value;
  }

  private void skip(int tag) throws IOException, MalformedException {
    if (!in.skipField(tag)) {
      throw invalid("it ends a group that it has not begun");
    }
  }

  private static MalformedException invalid(String finding) {
    return new MalformedException(
        "the record is not Protobuf of the schema that it names: " + finding);
  }
}

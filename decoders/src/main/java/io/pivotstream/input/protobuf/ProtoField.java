package io.pivotstream.input.protobuf;

import com.squareup.wire.schema.Field;
import com.squareup.wire.schema.internal.parser.FieldElement;
import io.pivotstream.input.records.Value;
import io.pivotstream.input.records.Value.Mark;
import org.jspecify.annotations.Nullable;

/**
 * One field of a message.
 *
 * @param implicit whether the field is left out when it is zero or empty, as in proto3
 * @param declaredDefault proto2's {@code [default = …]}
 * @param type null for a scalar, and for a type that is not known
 */
record ProtoField(
    String name,
    String typeName,
    boolean repeated,
    boolean implicit,
    @Nullable String declaredDefault,
    @Nullable ProtoType type) {

  static ProtoField of(FieldElement field, boolean proto3) {
    return new ProtoField(
        field.getName(),
        field.getType(),
        field.getLabel() == Field.Label.REPEATED || field.getType().startsWith("map<"),
        proto3 && field.getLabel() == null,
        field.getDefaultValue(),
        null);
  }

  ProtoField withType(@Nullable ProtoType found) {
    return new ProtoField(name, typeName, repeated, implicit, declaredDefault, found);
  }

  boolean isEnum() {
    return type != null && !type.constants().isEmpty();
  }

  /** The name of an enum's constant. A number that a newer schema has added stays a number. */
  Value constant(int number) {
    String constant = type == null ? null : type.constants().get(number);
    return constant == null
        ? new Value.Whole(Integer.toString(number))
        : new Value.Symbol(constant);
  }

  /** Its value in a record that does not have it. */
  Value absent() {
    if (repeated) {
      return Mark.ARRAY;
    }
    if (!implicit && declaredDefault == null) {
      return Mark.UNSET;
    }
    if (isEnum()) {
      return declaredDefault == null ? constant(0) : new Value.Symbol(declaredDefault);
    }
    try {
      return switch (typeName) {
        case "string" -> new Value.Text(declaredDefault == null ? "" : declaredDefault);
        case "bytes" -> declaredDefault == null ? new Value.Bytes(new byte[0]) : Mark.UNSET;
        case "bool" -> Value.of("true".equals(declaredDefault));
        case "float", "double" ->
            Value.of(declaredDefault == null ? 0 : Double.parseDouble(declaredDefault));
        case "int32",
            "sint32",
            "uint32",
            "fixed32",
            "sfixed32",
            "int64",
            "sint64",
            "uint64",
            "fixed64",
            "sfixed64" ->
            Value.of(declaredDefault == null ? 0 : Long.decode(declaredDefault).longValue());
        default -> Mark.UNSET;
      };
    } catch (NumberFormatException unusualDefault) {
      return Mark.UNSET;
    }
  }
}

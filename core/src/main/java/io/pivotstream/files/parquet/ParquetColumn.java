package io.pivotstream.files.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * A leaf of a Parquet schema, and how its values are spelled, which is as a CSV export has them.
 *
 * @param path the names from the root, with a dot between them
 * @param nested whether it is a field of a struct, and so has a name of its own
 * @param definitionLevel how many of those may be null
 * @param repeated whether it is in a list or map
 */
record ParquetColumn(
    String path, boolean nested, int definitionLevel, boolean repeated, SchemaElement element) {
  private static final int MAX_DEPTH = 64;

  /** No decimal of a database has more digits. */
  private static final int MAX_SCALE = 100;

  /** The leaves, in the order of a row group's chunks. */
  static List<ParquetColumn> of(List<SchemaElement> schema) throws IOException {
    Iterator<SchemaElement> elements = schema.iterator();
    List<ParquetColumn> leaves = new ArrayList<>();
    addChildren(new ParquetColumn("", false, 0, false, elements.next()), 0, elements, leaves);
    return leaves;
  }

  private static void addChildren(
      ParquetColumn group, int depth, Iterator<SchemaElement> elements, List<ParquetColumn> leaves)
      throws IOException {
    if (depth > MAX_DEPTH) {
      throw new IOException("its columns nest more than " + MAX_DEPTH + " levels deep");
    }
    for (int i = 0; i < group.element.getNum_children(); i++) {
      SchemaElement element = elements.next();
      FieldRepetitionType repetition = element.getRepetition_type();
      boolean repeated = group.repeated || repetition == FieldRepetitionType.REPEATED;
      ParquetColumn child =
          new ParquetColumn(
              depth == 0 ? element.getName() : group.path + "." + element.getName(),
              depth > 0 && !repeated,
              group.definitionLevel + (repetition == FieldRepetitionType.REQUIRED ? 0 : 1),
              repeated,
              element);
      if (element.getNum_children() == 0 && element.isSetType()) {
        leaves.add(child);
      } else {
        addChildren(child, depth + 1, elements, leaves);
      }
    }
  }

  /** Whether it has one number or text to a row. */
  boolean isReadable() {
    boolean halves = element.isSetLogicalType() && element.getLogicalType().isSetFLOAT16();
    return !repeated
        && element.getType() != Type.INT96
        && !halves
        && Math.abs(element.getScale()) <= MAX_SCALE;
  }

  ColumnDescriptor descriptor() {
    PrimitiveTypeName type =
        element.getType() == Type.BYTE_ARRAY
            ? PrimitiveTypeName.BINARY
            : PrimitiveTypeName.valueOf(element.getType().name());
    return new ColumnDescriptor(
        new String[] {path},
        new PrimitiveType(PrimitiveType.Repetition.OPTIONAL, type, element.getType_length(), path),
        0,
        definitionLevel);
  }

  boolean isDouble() {
    return element.getType() == Type.DOUBLE;
  }

  /** Whether its values are signed integers that stand for themselves. */
  boolean isInteger() {
    ConvertedType type = element.getConverted_type();
    boolean plain = type == null ? !element.isSetLogicalType() : type.name().startsWith("INT_");
    return plain && (element.getType() == Type.INT32 || element.getType() == Type.INT64);
  }

  /** The reader's value, or null if its bytes are no text. */
  @Nullable String text(ColumnReader reader) {
    return switch (element.getType()) {
      case BOOLEAN -> Boolean.toString(reader.getBoolean());
      case INT32 ->
          integer(isUnsigned() ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger());
      case INT64 -> integer(reader.getLong());
      // The fewest digits that give the float back, so that 0.9 is not 0.89999998.
      case FLOAT -> NumberOutput.toString(reader.getFloat(), true);
      case DOUBLE -> text(reader.getDouble());
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY, INT96 -> bytes(reader.getBinary());
    };
  }

  /** A data frame turns whole ids into doubles once one is null, and writes them with ".0". */
  static String text(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e16
        ? (long) value + ".0"
        : NumberOutput.toString(value, true);
  }

  private String integer(long value) {
    ConvertedType type = element.getConverted_type();
    if (type == ConvertedType.DECIMAL) {
      return BigDecimal.valueOf(value, element.getScale()).toPlainString();
    }
    if (type == ConvertedType.DATE) {
      return LocalDate.ofEpochDay(value).toString();
    }
    if (element.isSetLogicalType() && element.getLogicalType().isSetTIMESTAMP()) {
      var unit = element.getLogicalType().getTIMESTAMP().getUnit();
      ChronoUnit step =
          unit.isSetMILLIS()
              ? ChronoUnit.MILLIS
              : unit.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.NANOS;
      return Instant.EPOCH.plus(value, step).toString();
    }
    return type == ConvertedType.UINT_64 ? Long.toUnsignedString(value) : Long.toString(value);
  }

  private boolean isUnsigned() {
    return element.getConverted_type() == ConvertedType.UINT_32;
  }

  private @Nullable String bytes(Binary value) {
    if (element.getConverted_type() == ConvertedType.DECIMAL) {
      return value.length() > MAX_SCALE
          ? null
          : new BigDecimal(new BigInteger(value.getBytes()), element.getScale()).toPlainString();
    }
    if (element.isSetLogicalType() && element.getLogicalType().isSetUUID()) {
      ByteBuffer bytes = ByteBuffer.wrap(value.getBytes());
      return new UUID(bytes.getLong(), bytes.getLong()).toString();
    }
    String text = value.toStringUsingUTF8();
    boolean replaced =
        text.indexOf('\uFFFD') >= 0 && !Arrays.equals(text.getBytes(UTF_8), value.getBytes());
    return replaced ? null : text;
  }
}

package io.pivotstream.input.avro;

import io.pivotstream.input.MalformedException;
import io.pivotstream.input.records.Field;
import io.pivotstream.input.records.RecordDecoder;
import io.pivotstream.input.records.Value;
import io.pivotstream.input.records.Value.Mark;
import io.pivotstream.input.records.Values;
import io.pivotstream.schemas.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Walks one record beside its schema. Avro's own readers build every field, trust the lengths and
 * counts that a record claims, and recurse as deep as it says.
 */
final class AvroReader {
  /** Nulls and empty records take no bytes, so a few bytes can claim any number of values. */
  private static final int VALUES_PER_BYTE = 16;

  private static final int FREE_VALUES = 10_000;

  private final BinaryDecoder in;
  private final Values values;
  private long valuesLeft;

  AvroReader(byte[] bytes, int offset, Values values) {
    this.in = DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
    this.values = values;
    this.valuesLeft = FREE_VALUES + (long) VALUES_PER_BYTE * bytes.length;
  }

  /** As {@link RecordDecoder#decode}. */
  boolean readRecord(Schema schema, RecordDecoder.Elements elements) throws MalformedException {
    try {
      Schema own = branch(schema);
      boolean single = own.getType() != Schema.Type.ARRAY;
      if (single) {
        readMessage(own, 1);
      } else {
        for (long count = blockCount(); count > 0; count = blockCount()) {
          for (; count > 0; count--) {
            readMessage(branch(own.getElementType()), 2);
            elements.next();
          }
        }
      }
      if (remaining() > 0) {
        throw invalid("there are bytes after its last field");
      }
      return single;
    } catch (EOFException | IndexOutOfBoundsException e) {
      throw invalid("it ends before its last field does");
    } catch (IOException e) {
      throw invalid("a number in it is too long");
    }
  }

  private void readMessage(Schema schema, int depth) throws IOException, MalformedException {
    if (schema.getType() != Schema.Type.RECORD && schema.getType() != Schema.Type.MAP) {
      throw new MalformedException("expected an Avro record, found " + schema.getType().getName());
    }
    values.clear();
    values.setTyped();
    read(schema, values.root(), depth);
  }

  /** With no field, the value is checked and skipped. */
  private void read(Schema declared, @Nullable Field field, int depth)
      throws IOException, MalformedException {
    if (--valuesLeft < 0) {
      throw invalid("it claims far more values than it has bytes");
    }
    Schema schema = branch(declared);
    boolean wanted = field != null;
    Value value =
        switch (schema.getType()) {
          case RECORD -> readFields(schema, field, nested(depth));
          case ARRAY, MAP -> readBlocks(schema, field, nested(depth));
          case STRING -> wanted ? Value.text(bytes(in.readLong())) : skip(in.readLong());
          case BYTES -> wanted ? binary(schema, bytes(in.readLong())) : skip(in.readLong());
          case FIXED ->
              wanted ? binary(schema, bytes(schema.getFixedSize())) : skip(schema.getFixedSize());
          case INT, LONG -> {
            long number = in.readLong();
            yield wanted ? Value.of(number) : Mark.UNSET;
          }
          case FLOAT -> wanted ? Value.of(in.readFloat()) : skip(Float.BYTES);
          case DOUBLE -> wanted ? Value.of(in.readDouble()) : skip(Double.BYTES);
          case BOOLEAN -> Value.of(in.readBoolean());
          case ENUM ->
              new Value.Symbol(schema.getEnumSymbols().get(index(schema.getEnumSymbols().size())));
          case NULL, UNION -> Mark.UNSET; // No union is a branch of another.
        };
    if (field != null) {
      values.set(field, value);
    }
  }

  private Value readFields(Schema record, @Nullable Field parent, int depth)
      throws IOException, MalformedException {
    for (Schema.Field one : record.getFields()) {
      read(one.schema(), parent == null ? null : wanted(parent, record, one), depth + 1);
    }
    return Mark.OBJECT;
  }

  /** A map's entries can be named by a path, as a record's fields can. */
  private Value readBlocks(Schema schema, @Nullable Field parent, int depth)
      throws IOException, MalformedException {
    boolean map = schema.getType() == Schema.Type.MAP;
    Schema items = map ? schema.getValueType() : schema.getElementType();
    for (long count = blockCount(); count > 0; count = blockCount()) {
      for (; count > 0; count--) {
        Field entry = null;
        if (map && Value.text(bytes(in.readLong())) instanceof Value.Text key && parent != null) {
          entry = parent.child(key.text());
        }
        read(items, entry, depth + 1);
      }
    }
    return map ? Mark.OBJECT : Mark.ARRAY;
  }

  /** A field that was renamed keeps its old name as an alias. */
  private static @Nullable Field wanted(Field parent, Schema record, Schema.Field one) {
    Field field = parent.child(one.name());
    if (field != null) {
      return field;
    }
    for (String alias : one.aliases()) {
      if (parent.child(alias) != null && record.getField(alias) == null) {
        return parent.child(alias);
      }
    }
    return null;
  }

  private static Value binary(Schema schema, byte[] bytes) {
    String logicalType = String.valueOf(schema.getProp("logicalType"));
    if (logicalType.equals("decimal")) {
      return Value.decimal(
          bytes, schema.getObjectProp("scale") instanceof Number scale ? scale.longValue() : 0);
    }
    if (logicalType.equals("big-decimal")) {
      try {
        AvroReader inner = new AvroReader(bytes, 0, new Values(Field.root()));
        return Value.decimal(inner.bytes(inner.in.readLong()), inner.in.readLong());
      } catch (IOException | IndexOutOfBoundsException e) {
        return Mark.BAD_DECIMAL;
      }
    }
    if (logicalType.equals("uuid") && bytes.length == 2 * Long.BYTES) {
      ByteBuffer halves = ByteBuffer.wrap(bytes);
      return new Value.Text(new UUID(halves.getLong(), halves.getLong()).toString());
    }
    return new Value.Bytes(bytes);
  }

  private Schema branch(Schema schema) throws IOException, MalformedException {
    return schema.isUnion() ? schema.getTypes().get(index(schema.getTypes().size())) : schema;
  }

  private int index(int choices) throws IOException, MalformedException {
    long index = in.readLong();
    if (index < 0 || index >= choices) {
      throw invalid("it picks number " + index + " of a union or an enum that has " + choices);
    }
    return (int) index;
  }

  /** A negative count is followed by the block's size. */
  private long blockCount() throws IOException, MalformedException {
    long count = in.readLong();
    if (count < 0) {
      in.readLong();
    }
    if (count == Long.MIN_VALUE) {
      throw invalid("a count in it is out of range");
    }
    return Math.abs(count);
  }

  private byte[] bytes(long length) throws IOException {
    byte[] bytes = new byte[checked(length)];
    in.readFixed(bytes);
    return bytes;
  }

  private Value skip(long length) throws IOException {
    in.skipFixed(checked(length));
    return Mark.UNSET;
  }

  private int checked(long length) throws IOException {
    if (length < 0 || length > remaining()) {
      throw new EOFException();
    }
    return (int) length;
  }

  private int remaining() throws IOException {
    return in.inputStream().available();
  }

  private static int nested(int depth) throws MalformedException {
    if (depth > Limits.NESTING) {
      throw new MalformedException(
          "the Avro record is nested deeper than the limit of " + Limits.NESTING + " levels");
    }
    return depth;
  }

  private static MalformedException invalid(String finding) {
    return new MalformedException("the record is not Avro of the schema that it names: " + finding);
  }
}

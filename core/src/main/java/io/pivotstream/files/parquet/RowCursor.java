package io.pivotstream.files.parquet;

import io.pivotstream.files.InputException;
import io.pivotstream.files.table.ScoreCell;
import io.pivotstream.input.Excerpt;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;

/** Steps through some columns of one file, and holds one page of each. */
final class RowCursor {
  /** Values are pulled from the readers, and never pushed to this. */
  private static final PrimitiveConverter NO_CONVERTER = new PrimitiveConverter() {};

  private final ParquetFile file;
  private final int[] columns;
  private final ParquetColumn[] types;
  private final ColumnReader[] readers;
  private final Iterator<RowGroup> groups;

  /** The current row, with null for an integer or a double, whose text is seldom wanted. */
  private final @Nullable String[] texts;

  private final long[] integers;
  private final double[] doubles;
  private final boolean[] integral;
  private long leftInGroup;
  private long row;

  /** The values of the columns are then asked for by their index in this array. */
  RowCursor(ParquetFile file, int[] columns) {
    this.file = file;
    this.columns = columns;
    types = IntStream.of(columns).mapToObj(file.columns()::get).toArray(ParquetColumn[]::new);
    readers = new ColumnReader[columns.length];
    texts = new String[columns.length];
    integers = new long[columns.length];
    doubles = new double[columns.length];
    integral = new boolean[columns.length];
    groups = file.groups().iterator();
    for (int i = 0; i < types.length; i++) {
      ParquetColumn type = types[i];
      integral[i] = type.isInteger();
      if (!type.isReadable()) {
        throw new InputException(
            file.name(),
            "column "
                + Excerpt.quote(type.path())
                + " does not hold one number or text to a row. Pick another column, or convert it.");
      }
    }
  }

  boolean next() {
    RowGroup opened = null;
    if (leftInGroup == 0) {
      if (!groups.hasNext()) {
        return false;
      }
      opened = groups.next();
      leftInGroup = opened.getNum_rows();
    }
    row++;
    leftInGroup--;
    for (int i = 0; i < readers.length; i++) {
      try {
        if (opened == null) {
          readers[i].consume();
        } else {
          readers[i] = open(opened, i);
        }
        read(i);
      } catch (RuntimeException | StackOverflowError e) {
        throw ParquetFile.damaged(
            file.name(), "column " + Excerpt.quote(types[i].path()) + ", from row " + row, e);
      }
    }
    return true;
  }

  /** Empty for a null. */
  String text(int index) {
    String text = texts[index];
    if (text != null) {
      return text;
    }
    return integral[index] ? Long.toString(integers[index]) : ParquetColumn.text(doubles[index]);
  }

  /** As {@link io.pivotstream.files.table.Table#integer}. */
  long integer(int index) {
    return integral[index] && texts[index] == null ? integers[index] : -1;
  }

  ScoreCell score(int index) {
    return texts[index] == null && !integral[index]
        ? new ScoreCell(doubles[index], null)
        : ScoreCell.of(text(index));
  }

  private ColumnReader open(RowGroup group, int index) {
    ColumnMetaData chunk = group.getColumns().get(columns[index]).getMeta_data();
    if (chunk == null || chunk.getNum_values() != group.getNum_rows()) {
      throw new IllegalStateException("A column and its row group differ in length");
    }
    return new ColumnReaderImpl(
        types[index].descriptor(), new ChunkPageReader(file, chunk), NO_CONVERTER, null);
  }

  private void read(int index) {
    ColumnReader reader = readers[index];
    ParquetColumn type = types[index];
    if (reader.getCurrentDefinitionLevel() < type.definitionLevel()) {
      texts[index] = "";
    } else if (integral[index]) {
      texts[index] = null;
      integers[index] =
          type.element().getType() == Type.INT32 ? reader.getInteger() : reader.getLong();
    } else if (type.isDouble()) {
      texts[index] = null;
      doubles[index] = reader.getDouble();
    } else {
      texts[index] = type.text(reader);
      if (texts[index] == null) {
        throw new InputException(
            file.name(),
            row,
            "column "
                + Excerpt.quote(type.path())
                + " holds bytes that are not UTF-8. Write them as text, in hexadecimal for one.");
      }
    }
  }
}

package io.pivotstream.files.parquet;

import io.pivotstream.files.InputException;
import io.pivotstream.files.table.ScoreCell;
import io.pivotstream.input.Excerpt;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;

/** Decodes one column of a file, and holds its values in a batch of rows. */
final class ColumnBatch {
  static final int ROWS = 128;

  /** Values are pulled from the reader, and never pushed to this. */
  private static final PrimitiveConverter NO_CONVERTER = new PrimitiveConverter() {};

  private final ParquetFile file;
  private final int column;
  private final ParquetColumn type;
  private final boolean integral;
  private final PageBuffer packed = new PageBuffer();
  private final PageBuffer unpacked = new PageBuffer();

  /** Null for an integer or a double, whose text is seldom wanted. */
  private final @Nullable String[] texts = new String[ROWS];

  private final long[] integers = new long[ROWS];
  private final double[] doubles = new double[ROWS];
  private @Nullable ColumnReader reader;

  ColumnBatch(ParquetFile file, int column) {
    this.file = file;
    this.column = column;
    type = file.columns().get(column);
    integral = type.isInteger();
    if (!type.isReadable()) {
      throw new InputException(
          file.name(),
          name()
              + " does not hold one number or text to a row. Pick another column, or convert it.");
    }
  }

  /**
   * Decodes the next value, and returns the length of its text.
   *
   * @param at its place in the batch
   * @param row its number in the file, for messages
   * @param opened the row group that it is the first of, if any
   */
  int decode(int at, long row, @Nullable RowGroup opened) {
    try {
      ColumnReader values = opened == null ? Objects.requireNonNull(reader) : open(opened);
      if (opened == null) {
        values.consume();
      }
      String text = null;
      if (values.getCurrentDefinitionLevel() < type.definitionLevel()) {
        text = "";
      } else if (integral) {
        integers[at] =
            type.element().getType() == Type.INT32 ? values.getInteger() : values.getLong();
      } else if (type.isDouble()) {
        doubles[at] = values.getDouble();
      } else {
        text = type.text(values);
        if (text == null) {
          throw new InputException(
              file.name(),
              row,
              name()
                  + " holds bytes that are not UTF-8. Write them as text, in hexadecimal for one.");
        }
      }
      texts[at] = text;
      return text == null ? 0 : text.length();
    } catch (RuntimeException | StackOverflowError e) {
      throw ParquetFile.damaged(file.name(), name() + ", from row " + row, e);
    }
  }

  /** Empty for a null. */
  String text(int at) {
    String text = texts[at];
    if (text != null) {
      return text;
    }
    return integral ? Long.toString(integers[at]) : ParquetColumn.text(doubles[at]);
  }

  /** As {@link io.pivotstream.files.table.Table#integer}. */
  long integer(int at) {
    return integral && texts[at] == null ? integers[at] : -1;
  }

  ScoreCell score(int at) {
    return texts[at] == null && !integral
        ? new ScoreCell(doubles[at], null)
        : ScoreCell.of(text(at));
  }

  /** Those of the first values that are held as text. */
  List<String> texts(int count) {
    List<String> held = new ArrayList<>();
    for (int at = 0; at < count; at++) {
      String text = texts[at];
      if (text != null) {
        held.add(text);
      }
    }
    return held;
  }

  private ColumnReader open(RowGroup group) {
    ColumnMetaData chunk = group.getColumns().get(column).getMeta_data();
    if (chunk == null || chunk.getNum_values() != group.getNum_rows()) {
      throw new IllegalStateException("A column and its row group differ in length");
    }
    ChunkPageReader pages = new ChunkPageReader(file, chunk, packed, unpacked);
    reader = new ColumnReaderImpl(type.descriptor(), pages, NO_CONVERTER, null);
    return reader;
  }

  private String name() {
    return "column " + Excerpt.quote(type.path());
  }
}

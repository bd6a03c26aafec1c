package io.pivotstream.files.parquet;

import io.pivotstream.files.table.ScoreCell;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.format.RowGroup;

/** Steps through some columns of one file. It holds one page of each, and one batch of rows. */
final class RowCursor {
  /** A batch of long texts ends early. */
  private static final int BATCH_CHARS = 1 << 20;

  private final ColumnBatch[] columns;
  private final Iterator<RowGroup> groups;
  private long leftInGroup;
  private long decoded;
  private int batchSize;
  private int at;

  /** The values of the columns are then asked for by their index in this array. */
  RowCursor(ParquetFile file, int[] columns) {
    this.columns =
        IntStream.of(columns)
            .mapToObj(column -> new ColumnBatch(file, column))
            .toArray(ColumnBatch[]::new);
    groups = file.groups().iterator();
  }

  boolean next() {
    if (++at >= batchSize) {
      decodeBatch();
    }
    return batchSize > 0;
  }

  boolean startsBatch() {
    return at == 0;
  }

  /** A column's texts in all rows of the batch. */
  List<String> batchTexts(int index) {
    return columns[index].texts(batchSize);
  }

  String text(int index) {
    return columns[index].text(at);
  }

  long integer(int index) {
    return columns[index].integer(at);
  }

  ScoreCell score(int index) {
    return columns[index].score(at);
  }

  private void decodeBatch() {
    at = 0;
    batchSize = 0;
    long chars = 0;
    while (batchSize < ColumnBatch.ROWS
        && chars < BATCH_CHARS
        && (leftInGroup > 0 || groups.hasNext())) {
      RowGroup opened = null;
      if (leftInGroup == 0) {
        opened = groups.next();
        leftInGroup = opened.getNum_rows();
      }
      leftInGroup--;
      decoded++;
      for (ColumnBatch column : columns) {
        chars += column.decode(batchSize, decoded, opened);
      }
      batchSize++;
    }
  }
}

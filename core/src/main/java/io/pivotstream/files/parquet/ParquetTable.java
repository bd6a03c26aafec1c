package io.pivotstream.files.parquet;

import io.pivotstream.files.InputException;
import io.pivotstream.files.table.ColumnName;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.ColumnSample;
import io.pivotstream.files.table.ScoreCell;
import io.pivotstream.files.table.Table;
import io.pivotstream.files.text.InputFiles;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Parquet file, or a folder of them, as a table. A column is read only if it is asked for. */
public final class ParquetTable implements Table {
  private static final int SAMPLE_CHARS = 1 << 20;

  /** A decimal takes up to 16 bytes, and "not a duplicate" 19. */
  private static final int TERSE_BYTES = 32;

  private final InputFiles files;
  private final ParquetFile first;
  private final List<ColumnName> names;
  private final Map<Integer, ColumnSample> samples = new HashMap<>();

  private int[] selected = {};

  /** Each column's index among the selected. */
  private final int[] indexes;

  private ParquetFile current;
  private RowCursor cursor;
  private int part;
  private long row;

  public ParquetTable(InputFiles files) {
    this.files = files;
    files.source().countRows();
    first = open(files, 0);
    files.closeAfterReading(this::closeFiles);
    current = first;
    cursor = new RowCursor(first, selected);
    names =
        first.columns().stream()
            .map(
                column ->
                    column.nested()
                        ? ColumnName.ofPath(column.path())
                        : ColumnName.of(column.path()))
            .toList();
    indexes = new int[names.size()];
  }

  @Override
  public Source source() {
    return files.source();
  }

  @Override
  public List<ColumnName> names() {
    return names;
  }

  @Override
  public ColumnSample sample(int column) {
    return samples.computeIfAbsent(column, this::readSample);
  }

  @Override
  public boolean isTerse(int column) {
    return column < names.size() && first.bytesPerRow(column) <= TERSE_BYTES;
  }

  @Override
  public long declaredRows() {
    long rows = first.rows();
    for (int later = 1; later < files.partCount(); later++) {
      try (ParquetFile file = open(files, later)) {
        rows += file.rows();
      }
    }
    return rows;
  }

  @Override
  public void select(ColumnPair ids, List<Integer> others) {
    selected =
        Stream.concat(Stream.of(ids.first(), ids.second()), others.stream())
            .mapToInt(Integer::intValue)
            .filter(column -> column != NONE)
            .distinct()
            .toArray();
    for (int i = 0; i < selected.length; i++) {
      if (selected[i] >= names.size()) {
        throw refuse(
            "the table has only "
                + LineCount.count(names.size(), "column")
                + ". Export all that a row needs.");
      }
      indexes[selected[i]] = i;
    }
    files.beginPart(0, 1);
    cursor = new RowCursor(first, selected);
  }

  @Override
  public boolean next() {
    while (!cursor.next()) {
      if (part + 1 == files.partCount()) {
        return false;
      }
      if (part > 0) {
        current.close();
      }
      current = open(files, ++part);
      files.beginPart(part, row + 1);
      cursor = new RowCursor(current, find(current, selected));
    }
    row++;
    return true;
  }

  @Override
  public long line() {
    return row;
  }

  @Override
  public String cell(int column) {
    return cursor.text(indexes[column]);
  }

  @Override
  public List<String> comingTexts(int column) {
    return cursor.startsBatch() ? cursor.batchTexts(indexes[column]) : List.of();
  }

  @Override
  public long integer(int column) {
    return cursor.integer(indexes[column]);
  }

  @Override
  public ScoreCell score(int column) {
    return cursor.score(indexes[column]);
  }

  @Override
  public String form() {
    return files.packaging() + "Parquet";
  }

  @Override
  public List<String> notices() {
    return List.of();
  }

  /** A column that cannot be read has no values here, and is refused only if it is selected. */
  private ColumnSample readSample(int column) {
    List<String> cells = new ArrayList<>();
    try {
      boolean more = column < names.size() && addSample(first, column, cells);
      for (int later = 1; more && later < files.partCount(); later++) {
        try (ParquetFile file = open(files, later)) {
          more = addSample(file, column, cells);
        }
      }
    } catch (InputException unreadable) {
      return new ColumnSample(cells);
    }
    return new ColumnSample(cells);
  }

  /** Returns whether the sample has room for more. */
  private boolean addSample(ParquetFile file, int column, List<String> cells) {
    RowCursor sampler = new RowCursor(file, find(file, new int[] {column}));
    long chars = 0;
    while (cells.size() < ColumnSample.ROWS && chars < SAMPLE_CHARS) {
      if (!sampler.next()) {
        return true;
      }
      cells.add(sampler.text(0));
      chars += sampler.text(0).length();
    }
    return false;
  }

  /** Where a part has these columns of the first. It must have the same ones, in any order. */
  private int[] find(ParquetFile file, int[] columns) {
    List<String> expected = names.stream().map(ColumnName::text).toList();
    List<String> found = file.columns().stream().map(ParquetColumn::path).toList();
    if (found.equals(expected)) {
      return columns;
    }
    if (!new HashSet<>(found).equals(new HashSet<>(expected))) {
      throw new InputException(
          file.name(),
          "this part has other columns than "
              + first.name()
              + ". Give every part the same columns.");
    }
    return IntStream.of(columns).map(column -> found.indexOf(expected.get(column))).toArray();
  }

  private void closeFiles() {
    first.close();
    current.close();
  }

  private static ParquetFile open(InputFiles files, int part) {
    return ParquetFile.open(files.partName(part), files.seekable(part));
  }
}

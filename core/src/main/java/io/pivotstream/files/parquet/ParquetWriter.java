package io.pivotstream.files.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.plain.BooleanPlainValuesWriter;
import org.apache.parquet.column.values.plain.PlainValuesWriter;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;
import org.xerial.snappy.Snappy;

/**
 * Writes a flat table with no nulls in the form that every reader knows: plain values under Snappy,
 * with one page to a column in each row group. It never seeks, so a pipe will do.
 */
public final class ParquetWriter {
  /** A row group ends once its first column is this long. */
  private static final int PAGE_BYTES = 1 << 20;

  private final OutputStream out;
  private final List<SchemaElement> columns = new ArrayList<>();
  private final List<ValuesWriter> pages = new ArrayList<>();
  private final List<RowGroup> groups = new ArrayList<>();
  private long position;
  private int rowsInGroup;

  /**
   * Starts a file.
   *
   * @param types each column's, by its name: {@code String}, {@code Double}, {@code Long} or {@code
   *     Boolean}
   */
  public ParquetWriter(OutputStream out, List<Map.Entry<String, Class<?>>> types)
      throws IOException {
    this.out = out;
    for (Map.Entry<String, Class<?>> column : types) {
      Class<?> type = column.getValue();
      SchemaElement element =
          new SchemaElement(column.getKey()).setRepetition_type(FieldRepetitionType.REQUIRED);
      if (type == String.class) {
        element
            .setType(Type.BYTE_ARRAY)
            .setConverted_type(ConvertedType.UTF8)
            .setLogicalType(LogicalType.STRING(new StringType()));
      } else {
        element.setType(
            type == Double.class ? Type.DOUBLE : type == Long.class ? Type.INT64 : Type.BOOLEAN);
      }
      columns.add(element);
      pages.add(
          type == Boolean.class
              ? new BooleanPlainValuesWriter()
              : new PlainValuesWriter(1 << 10, PAGE_BYTES, new HeapByteBufferAllocator()));
    }
    emit(ParquetFile.MAGIC.getBytes(UTF_8));
  }

  /** Writes a value of its type to each column, from the start of the list. */
  public void write(List<Object> row) throws IOException {
    for (int i = 0; i < pages.size(); i++) {
      ValuesWriter page = pages.get(i);
      switch (columns.get(i).getType()) {
        case DOUBLE -> page.writeDouble((Double) row.get(i));
        case INT64 -> page.writeLong((Long) row.get(i));
        case BOOLEAN -> page.writeBoolean((Boolean) row.get(i));
        default -> page.writeBytes(Binary.fromString((String) row.get(i)));
      }
    }
    rowsInGroup++;
    if (pages.get(0).getBufferedSize() >= PAGE_BYTES) {
      endGroup();
    }
  }

  /** Writes the footer, and leaves the stream open. */
  public void finish() throws IOException {
    if (rowsInGroup > 0) {
      endGroup();
    }
    List<SchemaElement> schema =
        new ArrayList<>(List.of(new SchemaElement("schema").setNum_children(columns.size())));
    schema.addAll(columns);
    long rows = groups.stream().mapToLong(RowGroup::getNum_rows).sum();
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    Util.writeFileMetaData(
        new FileMetaData(1, schema, rows, groups).setCreated_by("pivotstream"), footer);
    emit(footer.toByteArray());
    emit(ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(footer.size()).array());
    emit(ParquetFile.MAGIC.getBytes(UTF_8));
    out.flush();
  }

  private void endGroup() throws IOException {
    List<ColumnChunk> chunks = new ArrayList<>();
    long size = 0;
    for (int i = 0; i < pages.size(); i++) {
      ColumnMetaData chunk = writePage(columns.get(i), pages.get(i));
      chunks.add(new ColumnChunk(0).setMeta_data(chunk));
      size += chunk.getTotal_uncompressed_size();
    }
    groups.add(new RowGroup(chunks, size, rowsInGroup));
    rowsInGroup = 0;
  }

  private ColumnMetaData writePage(SchemaElement column, ValuesWriter page) throws IOException {
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    page.getBytes().writeAllTo(plain);
    page.reset();
    byte[] packed = Snappy.compress(plain.toByteArray());
    CRC32 crc = new CRC32();
    crc.update(packed);
    ByteArrayOutputStream header = new ByteArrayOutputStream();
    Util.writePageHeader(
        new PageHeader(PageType.DATA_PAGE, plain.size(), packed.length)
            .setCrc((int) crc.getValue())
            .setData_page_header(
                new DataPageHeader(rowsInGroup, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
        header);
    long start = position;
    emit(header.toByteArray());
    emit(packed);
    return new ColumnMetaData(
        column.getType(),
        List.of(Encoding.PLAIN, Encoding.RLE),
        List.of(column.getName()),
        CompressionCodec.SNAPPY,
        rowsInGroup,
        (long) header.size() + plain.size(),
        position - start,
        start);
  }

  private void emit(byte[] bytes) throws IOException {
    out.write(bytes);
    position += bytes.length;
  }
}

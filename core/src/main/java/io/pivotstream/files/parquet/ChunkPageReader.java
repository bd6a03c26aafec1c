package io.pivotstream.files.parquet;

import com.github.luben.zstd.Zstd;
import io.pivotstream.files.InputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/** The pages of one column in one row group. Each is read and unpacked over the one before. */
final class ChunkPageReader implements PageReader {
  /** Writers aim at 1 MiB, and DuckDB goes up to 100. */
  private static final int MAX_PAGE = 256 << 20;

  private static final int HEADER_BUFFER = 512;

  private final ParquetFile file;
  private final ColumnMetaData chunk;
  private final PageBuffer packed;
  private final PageBuffer unpacked;
  private final long end;
  private long position;
  private long valuesLeft;

  /** That of the page at {@code position}, once it has been read. */
  private @Nullable PageHeader ahead;

  ChunkPageReader(ParquetFile file, ColumnMetaData chunk, PageBuffer packed, PageBuffer unpacked) {
    this.file = file;
    this.chunk = chunk;
    this.packed = packed;
    this.unpacked = unpacked;
    // Some writers give a dictionary offset of 0 where there is no dictionary.
    long dictionary = chunk.getDictionary_page_offset();
    position =
        dictionary > 0
            ? Math.min(dictionary, chunk.getData_page_offset())
            : chunk.getData_page_offset();
    end = position + chunk.getTotal_compressed_size();
    valuesLeft = chunk.getNum_values();
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getNum_values();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      PageHeader header = header();
      if (header.getType() != PageType.DICTIONARY_PAGE) {
        return null;
      }
      DictionaryPageHeader page = header.getDictionary_page_header();
      // A dictionary outlasts the pages that follow it.
      BytesInput bytes = unpack(header, body(header), 0, new PageBuffer());
      require(page.getNum_values() >= 0 && page.getNum_values() <= bytes.size());
      return new DictionaryPage(bytes, page.getNum_values(), encoding(page.getEncoding()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      PageHeader header = header();
      byte[] body = body(header);
      DataPage page =
          header.getType() == PageType.DATA_PAGE_V2
              ? secondVersion(header, body)
              : firstVersion(header, body);
      valuesLeft -= page.getValueCount();
      require(page.getValueCount() >= 0 && valuesLeft >= 0);
      return page.getValueCount() == 0 ? readPage() : page;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private DataPage firstVersion(PageHeader header, byte[] body) throws IOException {
    require(header.getType() == PageType.DATA_PAGE);
    DataPageHeader page = header.getData_page_header();
    return new DataPageV1(
        unpack(header, body, 0, reuse(unpacked)),
        page.getNum_values(),
        header.getUncompressed_page_size(),
        null,
        encoding(page.getRepetition_level_encoding()),
        encoding(page.getDefinition_level_encoding()),
        encoding(page.getEncoding()));
  }

  /** Its levels stand before the values, and are never compressed. */
  private DataPage secondVersion(PageHeader header, byte[] body) throws IOException {
    DataPageHeaderV2 page = header.getData_page_header_v2();
    int length = header.getCompressed_page_size();
    int repetitions = page.getRepetition_levels_byte_length();
    int levels = repetitions + page.getDefinition_levels_byte_length();
    require(repetitions >= 0 && levels >= repetitions && levels <= length);
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.from(body, 0, repetitions),
        BytesInput.from(body, repetitions, levels - repetitions),
        encoding(page.getEncoding()),
        page.isIs_compressed() && levels < length
            ? unpack(header, body, levels, reuse(unpacked))
            : BytesInput.from(body, levels, length - levels),
        null);
  }

  /** Old writers let a delta of text go back to the page before, which must then still be there. */
  private PageBuffer reuse(PageBuffer buffer) {
    return chunk.getEncodings().contains(org.apache.parquet.format.Encoding.DELTA_BYTE_ARRAY)
        ? new PageBuffer()
        : buffer;
  }

  private PageHeader header() throws IOException {
    if (ahead == null) {
      require(position < end);
      InputStream counted =
          new FilterInputStream(new BufferedInputStream(file.from(position), HEADER_BUFFER)) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
              int read = in.read(buffer, offset, length);
              position += Math.max(read, 0);
              return read;
            }
          };
      ahead = Util.readPageHeader(counted);
    }
    return ahead;
  }

  /** An array that starts with the bytes of the page as the file has them. */
  private byte[] body(PageHeader header) throws IOException {
    int length = header.getCompressed_page_size();
    require(
        length <= end - position
            && header.getUncompressed_page_size() <= chunk.getTotal_uncompressed_size());
    if (Math.max(length, header.getUncompressed_page_size()) > MAX_PAGE) {
      throw new InputException(
          file.name(),
          "a page is over the limit of 256 MiB. Write the file with smaller pages or row groups.");
    }
    require(file.has(position, length));
    byte[] body = reuse(packed).atLeast(length);
    file.read(position, body, length);
    position += length;
    ahead = null;
    if (header.isSetCrc()) {
      CRC32 crc = new CRC32();
      crc.update(body, 0, length);
      require((int) crc.getValue() == header.getCrc());
    }
    return body;
  }

  /** Unpacks the body from the offset on. */
  private BytesInput unpack(PageHeader header, byte[] body, int offset, PageBuffer into)
      throws IOException {
    int length = header.getCompressed_page_size() - offset;
    int size = header.getUncompressed_page_size() - offset;
    require(size >= 0 && size <= MAX_PAGE);
    file.countUnpacked(size);
    byte[] bytes = into.atLeast(size);
    long filled =
        switch (chunk.getCodec()) {
          case UNCOMPRESSED ->
              new ByteArrayInputStream(body, offset, length).readNBytes(bytes, 0, size);
          case SNAPPY -> {
            // Snappy writes as much as its input says, whatever room there is.
            require(Snappy.uncompressedLength(body, offset, length) == size);
            yield Snappy.uncompress(body, offset, length, bytes, 0);
          }
          case ZSTD -> Zstd.decompressByteArray(bytes, 0, size, body, offset, length);
          case GZIP -> {
            try (InputStream in =
                new GZIPInputStream(new ByteArrayInputStream(body, offset, length))) {
              int read = in.readNBytes(bytes, 0, size);
              yield in.read() < 0 ? read : -1; // Reaching the end checks the checksum.
            }
          }
          case LZ4_RAW ->
              LZ4Factory.safeInstance()
                  .safeDecompressor()
                  .decompress(body, offset, length, bytes, 0, size);
          case BROTLI, LZ4, LZO ->
              throw new InputException(
                  file.name(),
                  "the file is compressed with "
                      + chunk.getCodec()
                      + ", which is not read. Write it with Snappy or Zstandard.");
        };
    require(filled == size);
    return BytesInput.from(bytes, 0, size);
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding encoding) {
    return Encoding.valueOf(encoding.name());
  }

  private static void require(boolean sound) throws IOException {
    if (!sound) {
      throw new IOException("A page contradicts its header or its column");
    }
  }
}

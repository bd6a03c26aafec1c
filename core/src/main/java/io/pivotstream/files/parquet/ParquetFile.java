package io.pivotstream.files.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.files.InputException;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;

/**
 * One open Parquet file, with its footer read and checked.
 *
 * <pre>
 * "PAR1"   row groups × (columns × pages)   footer   its length   "PAR1"
 * 4 bytes                                   Thrift   4 bytes      4 bytes
 * </pre>
 */
final class ParquetFile implements Closeable {
  static final String MAGIC = "PAR1";

  private static final int MAX_FOOTER = 64 << 20;
  private static final int MAX_COLUMNS = 10_000;

  /** Real tables take a byte for a row or more, and a run of one value a byte for millions. */
  private static final int MAX_EXPANSION = 1000;

  /** The rows, or the bytes, that a file may hold whatever its size. */
  private static final long ALLOWANCE = 16 << 20;

  private final String name;
  private final FileChannel channel;
  private final long size;
  private final List<RowGroup> groups;
  private final List<ParquetColumn> columns;
  private long unpacked;

  private ParquetFile(String name, FileChannel channel) throws IOException {
    this.name = name;
    this.channel = channel;
    size = channel.size();
    FileMetaData footer = readFooter();
    columns = ParquetColumn.of(footer.getSchema());
    if (columns.size() > MAX_COLUMNS) {
      throw new InputException(
          name, "the table is over the limit of 10,000 columns. Export fewer.");
    }
    groups = footer.getRow_groups().stream().filter(group -> group.getNum_rows() != 0).toList();
    long rows = 0;
    for (RowGroup group : groups) {
      if (group.getNum_rows() < 0 || group.getColumnsSize() != columns.size()) {
        throw new IOException("a row group does not fit the schema");
      }
      rows = Math.addExact(rows, group.getNum_rows());
    }
    if (rows > Integer.MAX_VALUE || (rows > ALLOWANCE && rows / MAX_EXPANSION > size)) {
      throw new InputException(
          name,
          String.format(
              Locale.ROOT,
              "%,d rows in %,d bytes are over the limit of 2 billion rows, or of %,d to a byte. Split the table, or drop its repeats.",
              rows,
              size,
              MAX_EXPANSION));
    }
  }

  static ParquetFile open(String name, Path path) {
    FileChannel channel;
    try {
      channel = FileChannel.open(path);
    } catch (IOException e) {
      throw new InputException(name, "cannot read", e);
    }
    try {
      return new ParquetFile(name, channel);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      close(name, channel);
      throw damaged(name, "its footer", e);
    }
  }

  /** Parquet's decoders report bad bytes with exceptions of every kind. */
  static InputException damaged(String name, String where, Throwable cause) {
    if (cause instanceof InputException refusal) {
      return refusal;
    }
    if (cause.getCause() instanceof InputException refusal) {
      return refusal;
    }
    InputException damaged =
        new InputException(
            name, "the Parquet file is damaged in " + where + ". Copy or export it again.");
    damaged.initCause(cause);
    return damaged;
  }

  String name() {
    return name;
  }

  List<ParquetColumn> columns() {
    return columns;
  }

  long rows() {
    return groups.stream().mapToLong(RowGroup::getNum_rows).sum();
  }

  /** The row groups that have rows. */
  List<RowGroup> groups() {
    return groups;
  }

  /** The bytes that a column takes for each row, before compression. */
  double bytesPerRow(int column) {
    ColumnMetaData chunk =
        groups.isEmpty() ? null : groups.get(0).getColumns().get(column).getMeta_data();
    // A few rows weigh less than their pages' headers.
    return chunk == null
        ? 0
        : chunk.getTotal_uncompressed_size() / (groups.get(0).getNum_rows() + 100.0);
  }

  /** Stops a file that unpacks to far more than any table does. */
  void countUnpacked(int bytes) {
    unpacked += bytes;
    if (unpacked > 16 * ALLOWANCE && unpacked / MAX_EXPANSION > size) {
      throw new InputException(
          name,
          "its pages expand past the limit of 1,000 times its size. If you trust it, write it uncompressed.");
    }
  }

  /** Whether the file has this many bytes from a position. */
  boolean has(long position, int length) {
    return position >= 0 && length >= 0 && length <= size - position;
  }

  /** Fills the start of the array with the bytes from a position. */
  void read(long position, byte[] into, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(into, 0, length);
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, position + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
  }

  private byte[] read(long position, int length) throws IOException {
    if (!has(position, length)) {
      throw new EOFException();
    }
    byte[] bytes = new byte[length];
    read(position, bytes, length);
    return bytes;
  }

  /** The bytes from a position on. The stream is good until the next is asked for. */
  InputStream from(long position) throws IOException {
    return Channels.newInputStream(channel.position(position));
  }

  @Override
  public void close() {
    close(name, channel);
  }

  private static void close(String name, FileChannel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      throw new InputException(name, "cannot read", e);
    }
  }

  private FileMetaData readFooter() throws IOException {
    if (size < 12 || !hasMagic(0)) {
      throw new InputException(
          name,
          "this is no Parquet file, or only the start of one. Copy it again, or move it away.");
    }
    if (!hasMagic(size - 4)) {
      throw new InputException(
          name,
          "the Parquet file is cut short: it has no footer. Wait until it is written, or copy it again.");
    }
    int length = ByteBuffer.wrap(read(size - 8, 4)).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (length > MAX_FOOTER && length < size) {
      throw new InputException(
          name,
          "its footer is over the limit of 64 MiB. Write it with fewer columns or larger row groups.");
    }
    FileMetaData footer =
        Util.readFileMetaData(
            new ByteArrayInputStream(read(size - 8 - length, length)), Math.max(length, 1024));
    if (footer.isSetEncryption_algorithm()) {
      throw new InputException(
          name, "the file is encrypted Parquet. Write it again without encryption.");
    }
    return footer;
  }

  private boolean hasMagic(long position) throws IOException {
    return Arrays.equals(read(position, 4), MAGIC.getBytes(UTF_8));
  }
}

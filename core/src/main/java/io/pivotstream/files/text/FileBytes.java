package io.pivotstream.files.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pivotstream.files.InputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Unpacks gzip, and refuses what is plainly neither text nor Parquet. */
final class FileBytes {
  private static final int BUFFER = 64 << 10;

  /** Edge lists shrink 3 to 30 times, and a bomb about 1,000 times. */
  private static final int MAX_EXPANSION = 200;

  /** What may be unpacked before the expansion counts. */
  private static final long ALLOWANCE = 16 << 20;

  private static final String EXPORT = "Export it as CSV or Parquet.";
  private static final String UNPACK = "Unpack it first, or pipe it in and name the file -.";

  private static final Map<String, String> SIGNATURES =
      Map.of(
          "PK\3\4",
          "a ZIP archive or an Excel workbook. Unpack it, or save it as CSV.",
          "\320\317\21\340",
          "an Excel workbook. Save it as CSV.",
          "PARE\25",
          "encrypted Parquet. Write it again without encryption.",
          "Obj\1",
          "an Avro file. " + EXPORT,
          "ARROW1\0",
          "an Arrow or Feather file. " + EXPORT,
          "SQLite format 3\0",
          "a SQLite database. " + EXPORT,
          "BZh91AY&SY",
          "compressed with bzip2. " + UNPACK,
          "\3757zXZ",
          "compressed with xz. " + UNPACK,
          "(\265/\375",
          "compressed with Zstandard. " + UNPACK,
          "\37\213",
          "compressed twice. " + UNPACK);

  private static final int TAR_MARK = 257;

  private final InputStream content;
  private final boolean gzipped;
  private final boolean parquet;

  FileBytes(String name, InputStream raw) throws IOException {
    Counted counted = new Counted(raw);
    InputStream in = new BufferedInputStream(counted, BUFFER);
    gzipped = head(in, 2).equals("\37\213");
    if (gzipped) {
      in = new BufferedInputStream(new Bounded(name, new GZIPInputStream(in, BUFFER), counted));
    }
    content = in;
    String head = head(content, TAR_MARK + 6);
    parquet = head.startsWith("PAR1\25");
    SIGNATURES.forEach(
        (signature, problem) -> {
          if (head.startsWith(signature)) {
            throw new InputException(name, "the file is " + problem);
          }
        });
    if (head.startsWith("ustar", TAR_MARK) && head.charAt(TAR_MARK - 1) == 0) {
      throw new InputException(name, "the file is a tar archive. " + UNPACK);
    }
  }

  /** Supports {@code mark}. */
  InputStream content() {
    return content;
  }

  boolean isParquet() {
    return parquet;
  }

  boolean gzipped() {
    return gzipped;
  }

  /** The next bytes, one to a character, without using them up. */
  static String head(InputStream in, int length) throws IOException {
    in.mark(length);
    byte[] head = in.readNBytes(length);
    in.reset();
    return new String(head, ISO_8859_1);
  }

  static InputException failure(String name, IOException cause) {
    if (cause instanceof EOFException || cause instanceof ZipException) {
      return new InputException(name, "the gzip data is damaged or cut short. Copy it again.");
    }
    return new InputException(name, "cannot read", cause);
  }

  /** Counts the bytes that pass. */
  private static final class Counted extends FilterInputStream {
    private long count;

    Counted(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = in.read(buffer, offset, length);
      count += Math.max(read, 0);
      return read;
    }

    /**
     * GZIPInputStream looks for a further member only if bytes are said to be available, so it
     * would take a pause in a pipe for the end of the file.
     */
    @Override
    public int available() {
      return 1;
    }
  }

  /** Stops a gzip bomb. */
  private static final class Bounded extends FilterInputStream {
    private final String name;
    private final Counted packed;
    private long count;

    Bounded(String name, InputStream unpacked, Counted packed) {
      super(unpacked);
      this.name = name;
      this.packed = packed;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = in.read(buffer, offset, length);
      count += Math.max(read, 0);
      if (count > ALLOWANCE && count / MAX_EXPANSION > packed.count) {
        throw new InputException(
            name,
            "the gzip data expands past the limit of "
                + MAX_EXPANSION
                + " times its size. If you trust it, unpack it first.");
      }
      return read;
    }
  }
}

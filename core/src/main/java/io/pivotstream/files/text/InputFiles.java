package io.pivotstream.files.text;

import io.pivotstream.files.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;

/** What the user named as one file: a file, standard input, or a folder of part files. */
public final class InputFiles {
  private final Source source;

  /** Empty for a stream. */
  private final List<Path> paths;

  private final boolean folder;
  private final FileBytes first;

  /** Closed, last first, once the reader is done. */
  private final Deque<Closeable> opened;

  private InputFiles(
      String name, List<Path> paths, boolean folder, InputStream in, Deque<Closeable> opened)
      throws IOException {
    this.source = new Source(name);
    this.paths = paths;
    this.folder = folder;
    this.opened = opened;
    this.first = new FileBytes(folder ? paths.get(0).toString() : name, in);
  }

  /** Hands the reader a file or folder. The path {@code -} is standard input. */
  public static <T> T read(Path file, Function<InputFiles, T> reader) {
    String name = file.toString();
    if (name.equals("-")) {
      return read("standard input", System.in, reader);
    }
    try {
      boolean folder = Files.isDirectory(file);
      List<Path> paths = folder ? PartFiles.in(file) : List.of(file);
      try (InputStream in = Files.newInputStream(paths.get(0))) {
        return read(name, paths, folder, in, reader);
      }
    } catch (IOException e) {
      throw new InputException(name, "cannot read", e);
    }
  }

  /** Hands the reader a stream under the name that messages should use, and leaves it open. */
  public static <T> T read(String name, InputStream in, Function<InputFiles, T> reader) {
    return read(name, List.of(), false, in, reader);
  }

  private static <T> T read(
      String name,
      List<Path> paths,
      boolean folder,
      InputStream in,
      Function<InputFiles, T> reader) {
    Deque<Closeable> opened = new ArrayDeque<>();
    try (Closeable all = () -> close(opened)) {
      return reader.apply(new InputFiles(name, paths, folder, in, opened));
    } catch (IOException e) {
      throw FileBytes.failure(name, e);
    } catch (OutOfMemoryError e) { // All that was read is garbage by now.
      throw new InputException(
          name,
          "the file does not fit in the heap of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MiB. Give Java more, as in JAVA_OPTS=-Xmx8g.");
    }
  }

  private static void close(Deque<Closeable> opened) throws IOException {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  public Source source() {
    return source;
  }

  public boolean isParquet() {
    return first.isParquet();
  }

  public int partCount() {
    return Math.max(1, paths.size());
  }

  public String partName(int part) {
    return folder ? paths.get(part).toString() : source.name();
  }

  /** Tells the source on which line a part starts. */
  public void beginPart(int part, long firstLine) {
    if (folder) {
      source.beginPart(firstLine, paths.get(part));
    }
  }

  /** Such as "3 parts, gzip, ", to go before the name of an encoding or format. */
  public String packaging() {
    return (folder ? LineCount.count(paths.size(), "part") + ", " : "")
        + (first.gzipped() ? "gzip, " : "");
  }

  /** The bytes of a part. Each is asked for once, in order. */
  FileBytes text(int part) throws IOException {
    if (part == 0) {
      return first;
    }
    close(opened);
    InputStream in = Files.newInputStream(paths.get(part));
    opened.push(in);
    FileBytes bytes = new FileBytes(partName(part), in);
    if (bytes.isParquet()) {
      throw new InputException(
          partName(part), "this part is Parquet, but the first is text. Move one of them away.");
    }
    return bytes;
  }

  /**
   * A part as a file that can be read at any position. Bytes from a pipe, or out of gzip, are first
   * copied to a temporary file, so ask only once for the first part.
   */
  public Path seekable(int part) {
    if (folder || (!paths.isEmpty() && !first.gzipped() && Files.isRegularFile(paths.get(0)))) {
      return paths.get(part);
    }
    try {
      Path copy = Files.createTempFile("pivotstream-", ".parquet");
      copy.toFile().deleteOnExit(); // For Ctrl-C, which skips closing.
      opened.push(() -> Files.deleteIfExists(copy));
      try (OutputStream out = Files.newOutputStream(copy)) {
        first.content().transferTo(out);
      }
      return copy;
    } catch (IOException e) {
      throw FileBytes.failure(source.name(), e);
    }
  }

  public void closeAfterReading(Closeable resource) {
    opened.push(resource);
  }
}

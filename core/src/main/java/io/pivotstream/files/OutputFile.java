package io.pivotstream.files;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file that appears whole or not at all. It is written under another name beside its target, and
 * {@link #commit} renames it. Devices and pipes, which cannot be replaced, are written directly.
 */
public final class OutputFile implements Closeable {
  private static final int MAX_LINKS = 40;
  private static final int BUFFER = 64 << 10;

  private final Path target;
  private final @Nullable Path draft;

  /** Null for standard output, which is not ours to close. */
  private final @Nullable FileChannel channel;

  private final OutputStream stream;

  private OutputFile(Path target, @Nullable Path draft, @Nullable FileChannel channel, boolean gzip)
      throws IOException {
    this.target = target;
    this.draft = draft;
    this.channel = channel;
    OutputStream raw =
        channel == null
            ? new FileOutputStream(FileDescriptor.out)
            : Channels.newOutputStream(channel);
    stream = gzip ? new GZIPOutputStream(raw, BUFFER) : new BufferedOutputStream(raw, BUFFER);
  }

  /**
   * Prepares to write a file, gzipped if its name ends in {@code .gz}, or standard output for
   * {@code -}. A symbolic link stays one, and a file that is replaced keeps its permissions.
   *
   * @throws InputException if the file cannot be written, so call this before the work starts
   */
  public static OutputFile open(Path file) {
    String name = file.toString();
    boolean gzip = name.toLowerCase(Locale.ROOT).endsWith(".gz");
    try {
      if (name.equals("-") || name.equals("/dev/stdout")) {
        return new OutputFile(file, null, null, false);
      }
      if (Files.isDirectory(file)) {
        throw new InputException(name, "this is a directory. Name a file in it.");
      }
      Path target = followLinks(file.toAbsolutePath());
      if (isDescriptor(target) || (Files.exists(target) && !Files.isRegularFile(target))) {
        return new OutputFile(target, null, FileChannel.open(target, WRITE, APPEND), gzip);
      }
      return replacing(target, gzip);
    } catch (IOException e) {
      throw new InputException(name, "cannot write", e);
    }
  }

  private static OutputFile replacing(Path target, boolean gzip) throws IOException {
    boolean exists = Files.exists(target);
    if (exists && !Files.isWritable(target)) {
      throw new AccessDeniedException(target.toString());
    }
    Path draft = target.resolveSibling(".pivotstream-" + UUID.randomUUID() + ".tmp");
    FileChannel channel = FileChannel.open(draft, CREATE_NEW, WRITE);
    draft.toFile().deleteOnExit(); // For Ctrl-C, which skips close().
    PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
    try {
      if (exists && view != null) {
        view.setPermissions(Files.getPosixFilePermissions(target));
      }
      return new OutputFile(target, draft, channel, gzip);
    } catch (IOException e) {
      channel.close();
      Files.delete(draft);
      throw e;
    }
  }

  /** Unlike {@code toRealPath}, this also follows a link to a file that does not exist yet. */
  private static Path followLinks(Path file) throws IOException {
    Path path = file;
    for (int links = 0; Files.isSymbolicLink(path) && !isDescriptor(path); links++) {
      if (links == MAX_LINKS) {
        throw new FileSystemException(file.toString(), null, "the symbolic links form a loop");
      }
      path = path.resolveSibling(Files.readSymbolicLink(path));
    }
    return path;
  }

  /** Whether the path stands for a file that some process has open, perhaps by redirection. */
  private static boolean isDescriptor(Path path) {
    return path.startsWith("/dev/fd") || path.startsWith("/proc");
  }

  /** Where to write. Leave closing it to this class. */
  public OutputStream stream() {
    return stream;
  }

  /** Puts what was written in the target's place. */
  public void commit() throws IOException {
    if (stream instanceof GZIPOutputStream gzip) {
      gzip.finish();
    }
    stream.flush();
    if (channel != null && draft != null) {
      channel.force(true);
      channel.close();
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Discards what was written, unless it was committed. */
  @Override
  public void close() throws IOException {
    if (channel != null) {
      channel.close();
    }
    if (draft != null) {
      Files.deleteIfExists(draft);
    }
  }
}

package io.pivotstream.service.internals.runtime;

import io.pivotstream.client.RefusedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Set;

/** Keeps two instances, or two brokers, out of one data directory. */
public final class DirectoryLock implements AutoCloseable {
  /**
   * Closing any channel to a file drops the whole process's lock on it, so none is opened twice.
   */
  private static final Set<Path> HELD = new HashSet<>();

  private final Path file;
  private final FileChannel channel;

  private DirectoryLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /**
   * Creates the directory if need be, and locks the file {@code name.lock} in it.
   *
   * @param holder who else would hold this lock, as in "broker"
   * @throws RefusedException if the lock is held, or the directory cannot be written
   */
  public static DirectoryLock take(Path directory, String name, String holder) {
    try {
      Path file = Files.createDirectories(directory).toRealPath().resolve(name + ".lock");
      synchronized (HELD) {
        if (!HELD.contains(file)) {
          FileChannel channel =
              FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
          if (channel.tryLock() != null) {
            HELD.add(file);
            return new DirectoryLock(file, channel);
          }
          channel.close();
        }
      }
    } catch (IOException e) {
      throw new RefusedException(
          "Cannot keep data in %s (%s). Choose another --data-dir.".formatted(directory, e), e);
    }
    throw new RefusedException(
        "The directory %s is in use by another %s. Stop that one, or choose another --data-dir."
            .formatted(directory, holder));
  }

  public boolean isHeld() {
    return channel.isOpen();
  }

  @Override
  public void close() {
    synchronized (HELD) {
      if (isHeld()) {
        HELD.remove(file);
        try {
          channel.close();
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }
  }
}

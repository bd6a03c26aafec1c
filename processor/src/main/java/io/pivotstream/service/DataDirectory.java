package io.pivotstream.service;

import io.pivotstream.client.RefusedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps two instances of one graph from sharing local state. */
final class DataDirectory implements AutoCloseable {
  /**
   * Closing any channel to a file drops the whole process's lock on it, so none is opened twice.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private DataDirectory(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  static DataDirectory lock(Path directory, String graph) {
    try {
      Path file = Files.createDirectories(directory).toRealPath().resolve(graph + ".lock");
      synchronized (HELD) {
        if (!HELD.contains(file)) {
          FileChannel channel =
              FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
          if (channel.tryLock() != null) {
            HELD.add(file);
            return new DataDirectory(file, channel);
          }
          channel.close();
        }
      }
    } catch (IOException e) {
      throw new RefusedException(
          "Cannot write to " + directory + " (" + e + "). Choose another --data-dir.", e);
    }
    throw new RefusedException(
        "Another instance of graph \"%s\" is using %s. Give each its own --data-dir."
            .formatted(graph, directory));
  }

  @Override
  public void close() {
    if (channel.isOpen()) {
      try {
        channel.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } finally {
        HELD.remove(file);
      }
    }
  }
}

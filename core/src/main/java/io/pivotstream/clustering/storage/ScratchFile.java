package io.pivotstream.clustering.storage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A file to be mapped. It is unlinked as it is opened, so a crash leaves nothing behind. */
public final class ScratchFile {
  static final ByteBuffer ZEROS = ByteBuffer.allocateDirect(BlockPool.BLOCK_BYTES);

  private ScratchFile() {}

  /**
   * Writes the whole file first. With holes in it, a full disk would strike at some later store,
   * and crash the JVM.
   */
  public static FileChannel ofZeros(Path directory, long bytes) throws IOException {
    FileChannel file =
        FileChannel.open(
            Files.createTempFile(directory, "scratch", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    try {
      for (long written = 0; written < bytes; ) {
        written += file.write(ZEROS.slice(0, (int) Math.min(ZEROS.capacity(), bytes - written)));
      }
      return file;
    } catch (IOException e) {
      try (file) {
        throw e;
      }
    }
  }
}

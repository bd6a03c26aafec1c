package io.pivotstream.cli.service;

import io.pivotstream.client.RefusedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.rocksdb.NativeLibraryLoader;

/** RocksDB's native code, which has to be unpacked from its jar into a file to be loaded. */
public final class RocksDbLibrary {
  private RocksDbLibrary() {}

  /**
   * Loads it and deletes the file at once. Left to itself, RocksDB deletes the file only on an
   * orderly exit, so every crash or SIGKILL would leave a copy behind.
   */
  public static void loadRocksDb() throws IOException {
    Path directory = Files.createTempDirectory("pivotstream-rocksdb-");
    directory.toFile().deleteOnExit();
    try {
      NativeLibraryLoader.getInstance().loadLibrary(directory.toString());
    } catch (UnsatisfiedLinkError e) {
      throw new RefusedException(
          "Cannot load RocksDB (%s). It needs glibc, and a TMPDIR that is not mounted noexec."
              .formatted(e.getMessage()),
          e);
    } finally {
      Utils.delete(directory.toFile());
    }
  }
}

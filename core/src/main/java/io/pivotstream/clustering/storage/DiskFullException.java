package io.pivotstream.clustering.storage;

import java.nio.file.Path;

/** An array found no room on the disk. The message says where, and what to do. */
public final class DiskFullException extends RuntimeException {
  DiskFullException(Path directory, String cause) {
    super(
        "The graph does not fit in %s: %s. Free some space there, or give --data-dir on a larger disk."
            .formatted(directory, cause));
  }
}

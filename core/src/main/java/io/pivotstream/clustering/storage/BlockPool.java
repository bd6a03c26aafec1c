package io.pivotstream.clustering.storage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * Hands out blocks of memory-mapped files, and a small allowance of heap that spares small graphs
 * the disk. Thread-safe.
 *
 * <p>Java 17 cannot unmap a file safely, so blocks are used again instead. The space of its {@link
 * ScratchFile}s is free once the pool is garbage.
 */
final class BlockPool {
  static final int BLOCK_BITS = 20;
  static final int BLOCK_BYTES = 1 << BLOCK_BITS;

  private static final int BLOCKS_IN_A_FILE = 32;

  /** Left on the disk for RocksDB, which must go on when a run cannot. */
  private static final long DISK_RESERVE = 256L << 20;

  private final Path directory;
  private final Deque<ByteBuffer> unused = new ArrayDeque<>();
  private final Deque<ByteBuffer> returned = new ArrayDeque<>();
  private long heapLeft;
  private long fileBytes;

  BlockPool(Path directory, long heapAllowance) {
    this.directory = directory;
    this.heapLeft = heapAllowance;
  }

  synchronized long fileBytes() {
    return fileBytes;
  }

  synchronized boolean takeHeap(long bytes) {
    if (bytes > heapLeft) {
      return false;
    }
    heapLeft -= bytes;
    return true;
  }

  /** A block of zeros. */
  ByteBuffer take() {
    ByteBuffer block;
    synchronized (this) {
      if (returned.isEmpty()) {
        if (unused.isEmpty()) {
          mapFile();
        }
        return unused.remove();
      }
      block = returned.pop();
    }
    return block.put(0, ScratchFile.ZEROS, 0, BLOCK_BYTES);
  }

  synchronized void giveBack(List<ByteBuffer> blocks, long heapBytes) {
    blocks.forEach(returned::push);
    heapLeft += heapBytes;
  }

  private void mapFile() {
    int bytes = BLOCKS_IN_A_FILE * BLOCK_BYTES;
    try {
      Files.createDirectories(directory);
      long usable = directory.toFile().getUsableSpace();
      if (usable < DISK_RESERVE + bytes) {
        throw new DiskFullException(
            directory,
            "it has taken %,d MiB, and the %,d MiB that are left are kept for the stores"
                .formatted(fileBytes >> 20, usable >> 20));
      }
      try (FileChannel file = ScratchFile.ofZeros(directory, bytes)) {
        ByteBuffer mapped = file.map(FileChannel.MapMode.READ_WRITE, 0, bytes);
        for (int start = 0; start < bytes; start += BLOCK_BYTES) {
          unused.add(mapped.slice(start, BLOCK_BYTES).order(ByteOrder.nativeOrder()));
        }
      }
    } catch (ClosedByInterruptException e) {
      throw new CancellationException("Interrupted while making room for the graph.");
    } catch (IOException e) {
      throw new DiskFullException(directory, e.toString());
    }
    fileBytes += bytes;
  }
}

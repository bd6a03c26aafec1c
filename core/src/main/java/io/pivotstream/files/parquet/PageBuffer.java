package io.pivotstream.files.parquet;

/**
 * An array that one page after another is read into. G1 takes an array of a page's size as
 * humongous, so a new one for each page would have it mark the whole heap, with every id, over and
 * over.
 */
final class PageBuffer {
  private byte[] bytes = new byte[0];

  /** An array of at least this length, which may be the one that the last page is in. */
  byte[] atLeast(int length) {
    if (length > bytes.length) {
      bytes = new byte[bytes.length == 0 ? length : length + length / 8];
    }
    return bytes;
  }
}

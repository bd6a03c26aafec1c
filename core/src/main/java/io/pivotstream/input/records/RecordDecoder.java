package io.pivotstream.input.records;

import io.pivotstream.input.MalformedException;

/** Reads the records of one format and schema. Any number of threads may share a decoder. */
public interface RecordDecoder {
  /** Told of each message of an array, while the values are that message's. */
  @FunctionalInterface
  interface Elements {
    void next() throws MalformedException;
  }

  /**
   * Sets the wanted fields from the bytes between {@code offset} and the end, and checks the rest.
   *
   * @return false if the record is an array, whose messages {@code elements} has been told of
   */
  boolean decode(byte[] bytes, int offset, Values into, Elements elements)
      throws MalformedException;
}

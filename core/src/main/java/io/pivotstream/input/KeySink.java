package io.pivotstream.input;

/**
 * Takes what a record makes of its key's edge. It gets one call for a record, or none if the record
 * says nothing of the key. An add replaces the key's edge, and a removal takes it away.
 */
public interface KeySink extends ChangeSink {
  /** The key's row is there, and is no edge. */
  void holdNoEdge();

  /** A removal that does not name the edge. */
  void remove();

  /**
   * The same, said by a null value. One often follows a removal, to let compaction drop the key.
   */
  void tombstone();
}

package io.pivotstream.input;

import io.pivotstream.input.records.Values;

/**
 * The second step of reading a record: from one message's values to its changes. A reader asks for
 * its fields when it is made. If it throws, the sink has had nothing.
 */
sealed interface ChangeReader permits MessageReader, DebeziumReader {
  /** For a message that must name the edges that it changes. */
  void read(Values values, ChangeSink sink) throws MalformedException;

  /** For a message whose record key says which edge it replaces. */
  void readKeyed(Values values, KeySink sink) throws MalformedException;

  /** Passes over a null value that no key gives a meaning, or rejects it. */
  void readTombstone() throws MalformedException;
}

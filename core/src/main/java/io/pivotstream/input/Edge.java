package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The edge that a message or a row names. */
record Edge(String u, String v, double score) {
  boolean joinsTheSameAs(Edge other) {
    return (u.equals(other.u) && v.equals(other.v)) || (u.equals(other.v) && v.equals(other.u));
  }

  void send(boolean remove, ChangeSink sink) {
    byte[] uBytes = u.getBytes(UTF_8);
    byte[] vBytes = v.getBytes(UTF_8);
    sink.accept(remove, uBytes, 0, uBytes.length, vBytes, 0, vBytes.length, score);
  }
}

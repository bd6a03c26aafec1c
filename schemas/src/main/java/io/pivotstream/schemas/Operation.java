package io.pivotstream.schemas;

/** What an edge change does. */
public enum Operation {
  ADD,
  REMOVE
}

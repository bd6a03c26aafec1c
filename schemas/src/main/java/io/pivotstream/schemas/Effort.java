package io.pivotstream.schemas;

/** How long {@link Method#REFINED} searches. */
public enum Effort {
  LOW,
  NORMAL,
  HIGH
}

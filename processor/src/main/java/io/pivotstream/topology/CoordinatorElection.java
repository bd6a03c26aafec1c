package io.pivotstream.topology;

/**
 * Hears whether this instance owns the control topic, which makes it the coordinator. Both calls
 * come on stream threads and must return at once.
 */
@FunctionalInterface
public interface CoordinatorElection {
  /** Makes this instance the coordinator, and returns what ends that. */
  Runnable begin();
}

package io.pivotstream.faults;

import java.util.List;
import java.util.stream.Stream;

/** The kinds of fault. The coordinator is the instance that makes runs. */
enum Fault {
  KILL_COORDINATOR,
  KILL_OTHER,
  PAUSE_COORDINATOR,
  PAUSE_OTHER,
  ADD_INSTANCE,
  WIPE_STATE,
  /** An instance returns to state whose tombstones Kafka has deleted. */
  OLD_DIRECTORY,
  KILL_BROKER_LEADING_EDGES,
  KILL_BROKER_LEADING_LABELS,
  KILL_BROKER_LEADING_REPARTITION,
  KILL_BROKER_LEADING_CHANGELOG,
  KILL_BROKER_COORDINATING_RUN_TRANSACTION,
  KILL_BROKER_COORDINATING_STREAM_TRANSACTION,
  KILL_BROKER_COORDINATING_GROUP;

  /** A lone broker has every role, so one way to choose it is enough. */
  static List<Fault> on(int brokers) {
    return Stream.of(values())
        .filter(fault -> brokers > 1 || fault.compareTo(KILL_BROKER_LEADING_EDGES) <= 0)
        .toList();
  }
}

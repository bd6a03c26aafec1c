package io.pivotstream.faults;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** When a fault strikes, as the coordinator's debug log tells it. */
enum Moment {
  /** No run is under way, and the edges topic holds changes whose reading is not committed. */
  INGEST,
  /** From just before the barriers are sent until the first partition answers. */
  CUT("Cutting"),
  GATHER("Gathering"),
  /** Labels are on the broker, in a transaction that is still open. */
  PUBLISH("Committing"),
  /** An update has sent all but its summary, in a transaction that is still open. */
  UPDATE("Updating"),
  ELSEWHERE("Waiting", "Solving", "Publishing", "Run ", "This instance is the coordinator");

  static final List<Moment> AIMS = List.of(PUBLISH, GATHER, CUT, INGEST);
  static final List<Moment> CONTINUOUS_AIMS = List.of(UPDATE, INGEST, UPDATE, PUBLISH, UPDATE);

  /** How the log lines start that announce it. */
  final List<String> cues;

  Moment(String... cues) {
    this.cues = List.of(cues);
  }

  static Optional<Moment> announcedBy(String line) {
    return Stream.of(values())
        .filter(moment -> moment.cues.stream().anyMatch(line::startsWith))
        .findFirst();
  }
}

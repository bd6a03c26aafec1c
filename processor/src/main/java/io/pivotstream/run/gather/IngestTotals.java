package io.pivotstream.run.gather;

import io.pivotstream.topology.cuts.SetAnomalies;
import java.util.List;
import java.util.Map;

/**
 * What the topology reports at a cut, beside the graph.
 *
 * @param collisions for each fingerprint under which two ids have met, a sentence that names them
 * @param offsets for each partition of the edges topic, the first offset not covered
 */
public record IngestTotals(
    long stateBytes,
    long rejectedRecords,
    long selfLoops,
    SetAnomalies setAnomalies,
    List<String> collisions,
    Map<Integer, Long> offsets) {}

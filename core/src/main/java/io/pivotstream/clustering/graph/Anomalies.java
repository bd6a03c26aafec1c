package io.pivotstream.clustering.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/**
 * What a gather shows to be wrong with the stream. A miscounted edge shows only if at least one of
 * its ends is kept as a list.
 *
 * @param repeatedEdges edges added more than once, with one score or with several
 * @param negativeEdges edges removed more often than added
 * @param unrecoveredVertices vertices whose sketch should have given their neighbours but did not
 * @param unmatchedEdges edges that one end reports and the other should but does not. Such an edge
 *     counts, unless the other end is no vertex at all.
 * @param collisions edges of a weighted graph that were left out because two vertices' fingerprints
 *     are too close to tell which is the other end
 * @param examples a few of each kind, in words
 */
public record Anomalies(
    long repeatedEdges,
    long negativeEdges,
    long unrecoveredVertices,
    long unmatchedEdges,
    long collisions,
    List<String> examples) {
  public Anomalies {
    examples = List.copyOf(examples);
  }

  /** With newer counts. The examples stay while there is any anomaly. */
  public Anomalies withMiscounts(long repeated, long negative) {
    boolean none = repeated + negative + unrecoveredVertices + unmatchedEdges + collisions == 0;
    return new Anomalies(
        repeated,
        negative,
        unrecoveredVertices,
        unmatchedEdges,
        collisions,
        none ? List.of() : examples);
  }

  /** For a graph whose pairs are meant to be added more than once. Their examples come first. */
  public Anomalies withoutRepeats() {
    int theirs = (int) Math.min(repeatedEdges, AnomalyLog.EXAMPLES_OF_A_KIND);
    return new Anomalies(
        0,
        negativeEdges,
        unrecoveredVertices,
        unmatchedEdges,
        collisions,
        examples.subList(theirs, examples.size()));
  }

  /** Says that two ids, in UTF-8, have met under one fingerprint. */
  public static String collision(byte[] id, byte[] otherId) {
    return "Two ids share a fingerprint, and count as one vertex: \"%s\" and \"%s\"."
        .formatted(new String(id, UTF_8), new String(otherId, UTF_8));
  }
}

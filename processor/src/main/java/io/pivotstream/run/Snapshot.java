package io.pivotstream.run;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.run.rules.RuleBook;

/**
 * The published labels beside a gathered graph, to explain them with.
 *
 * <p>After a run the two hold the same vertices. A coordinator that has made no run yet gathers the
 * graph as it is now, so either may then hold vertices that the other lacks.
 *
 * @param run the last run that succeeded
 * @param options those that it was made with
 * @param rules those that it obeyed
 */
public record Snapshot(
    String run, SparseGraph graph, Labelling labelling, Options options, RuleBook.Version rules) {}

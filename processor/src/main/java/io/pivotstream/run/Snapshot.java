package io.pivotstream.run;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.run.rules.RuleBook;

/** A copy of a {@link PublishedGraph}, in the forms that a run has. */
public record Snapshot(
    String run, SparseGraph graph, Labelling labelling, Options options, RuleBook.Version rules) {}

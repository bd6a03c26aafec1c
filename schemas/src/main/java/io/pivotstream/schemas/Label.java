package io.pivotstream.schemas;

import org.jspecify.annotations.Nullable;

/**
 * The cluster that a vertex is in.
 *
 * @param previous the cluster it was in before, absent for a new vertex
 * @param run the run that moved it
 */
public record Label(String vertex, String cluster, @Nullable String previous, String run) {}

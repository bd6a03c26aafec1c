/**
 * The graph that a coordinator keeps between runs, and the updates that change it in place. Start
 * at {@link io.pivotstream.clustering.resident.ResidentGraph}, then {@link
 * io.pivotstream.clustering.resident.UpdateSolver}.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package io.pivotstream.clustering.resident;

import org.jspecify.annotations.NullMarked;

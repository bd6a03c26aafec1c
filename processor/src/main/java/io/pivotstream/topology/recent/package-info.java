/**
 * What the routers have read lately, kept for a coordinator that makes updates. Start at {@link
 * io.pivotstream.topology.recent.RecentChanges}.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package io.pivotstream.topology.recent;

import org.jspecify.annotations.NullMarked;

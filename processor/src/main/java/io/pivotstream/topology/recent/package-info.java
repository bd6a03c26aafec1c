/**
 * Internal. What the routers have read lately, kept for a coordinator that makes updates. Start at
 * {@code RecentChanges}.
 */
@NullMarked
package io.pivotstream.topology.recent;

import org.jspecify.annotations.NullMarked;

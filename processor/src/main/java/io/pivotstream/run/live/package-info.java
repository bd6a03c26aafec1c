/**
 * Internal. Brings the coordinator what is new, from the routers of every instance. Start at {@link
 * io.pivotstream.run.live.ChangeFeed}.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package io.pivotstream.run.live;

import org.jspecify.annotations.NullMarked;

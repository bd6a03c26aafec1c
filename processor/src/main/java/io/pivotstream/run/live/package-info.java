/**
 * Internal. Fetches the latest changes from the routers of every instance, for updates. Start at
 * {@link io.pivotstream.run.live.ChangeFeed}.
 */
@NullMarked
package io.pivotstream.run.live;

import org.jspecify.annotations.NullMarked;

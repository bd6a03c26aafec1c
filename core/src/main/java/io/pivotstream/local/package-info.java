/**
 * Clusters a graph inside your own program, with no Kafka. Start at {@link
 * io.pivotstream.local.LocalGraph}.
 *
 * <p>API: it keeps working in later releases.
 */
@NullMarked
package io.pivotstream.local;

import org.jspecify.annotations.NullMarked;

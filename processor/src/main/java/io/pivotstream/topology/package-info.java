/**
 * Internal, but for {@link io.pivotstream.topology.EdgeSemantics}. The Kafka Streams processors.
 * Start at {@code GraphTopology}, then follow a change through {@code routing} and {@code
 * vertices}, and a run through {@code cuts}.
 */
@NullMarked
package io.pivotstream.topology;

import org.jspecify.annotations.NullMarked;

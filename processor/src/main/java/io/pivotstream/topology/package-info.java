/**
 * The Kafka Streams processors, their stores and every byte layout that they keep or send. Start at
 * {@link io.pivotstream.topology.GraphTopology}, then follow a change through {@code Router} and
 * {@code VertexTask}.
 */
@NullMarked
package io.pivotstream.topology;

import org.jspecify.annotations.NullMarked;

/**
 * Internal. Gives a run one consistent view of all partitions. A {@code Barrier} leads to a {@code
 * Seal}, and {@code SealedPages} then reads the partition as an {@code Adjacency}.
 */
@NullMarked
package io.pivotstream.topology.cuts;

import org.jspecify.annotations.NullMarked;

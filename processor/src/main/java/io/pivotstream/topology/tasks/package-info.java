/**
 * Internal. What every processor needs from Kafka Streams and does not get from it: a hook before
 * each commit, a clean start after a rollback, and checks of its stores and input. Start at {@code
 * RecreatingProcessor}.
 */
@NullMarked
package io.pivotstream.topology.tasks;

import org.jspecify.annotations.NullMarked;

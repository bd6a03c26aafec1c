/**
 * Internal. Reads the edges topic, and sends each change on as two half-edges. Start at {@code
 * Router}.
 */
@NullMarked
package io.pivotstream.topology.routing;

import org.jspecify.annotations.NullMarked;

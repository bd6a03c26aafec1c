/**
 * Internal. Waits for the input, takes a cut, and fetches the graph from the instances that hold
 * it. Start at {@code Cuts}.
 */
@NullMarked
package io.pivotstream.run.gather;

import org.jspecify.annotations.NullMarked;

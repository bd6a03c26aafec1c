/**
 * Internal, but for {@link io.pivotstream.input.InputFormat}. Reads the records that other programs
 * write to the edges, control and rules topics, trusting none of them. Start at {@link
 * io.pivotstream.input.EdgeParser}.
 */
@NullMarked
package io.pivotstream.input;

import org.jspecify.annotations.NullMarked;

/**
 * Internal, but for {@link io.pivotstream.run.Phase}. Turns a command into published labels: wait,
 * cut, gather, solve, publish. Start at {@code Runner}, which does that once, then {@code
 * CoordinatorLoop}, which decides when. {@code Updater} makes the updates between runs.
 */
@NullMarked
package io.pivotstream.run;

import org.jspecify.annotations.NullMarked;

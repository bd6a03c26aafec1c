/**
 * Internal. Where runs come from: the control topic and the schedule. Start at {@code
 * CommandQueue}. {@code RunPolicy} fills in the options that a command leaves out.
 */
@NullMarked
package io.pivotstream.run.commands;

import org.jspecify.annotations.NullMarked;

/**
 * Internal. Writes a run's labels, events and summary in one transaction, with what the next run
 * starts from. Start at {@code Publisher}.
 */
@NullMarked
package io.pivotstream.run.publish;

import org.jspecify.annotations.NullMarked;

/**
 * Internal. Follows the runs topic on every instance, in bounded memory. Start at {@code
 * RunHistory}.
 */
@NullMarked
package io.pivotstream.run.history;

import org.jspecify.annotations.NullMarked;

/**
 * Searches for the options under which a weighted graph's clusters best match a known truth. Start
 * at {@link io.pivotstream.tuning.Tuner}.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package io.pivotstream.tuning;

import org.jspecify.annotations.NullMarked;

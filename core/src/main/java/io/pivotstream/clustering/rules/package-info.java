/**
 * The hard constraints on a run: people's rules, and sources that have no duplicates. Start at
 * {@link io.pivotstream.clustering.rules.RuleSet}; the search sees {@link
 * io.pivotstream.clustering.rules.Constraints}.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package io.pivotstream.clustering.rules;

import org.jspecify.annotations.NullMarked;

/**
 * Internal. Reads the rules topic for runs and queries, and rejects its bad records. Start at
 * {@code RuleBook}.
 */
@NullMarked
package io.pivotstream.run.rules;

import org.jspecify.annotations.NullMarked;

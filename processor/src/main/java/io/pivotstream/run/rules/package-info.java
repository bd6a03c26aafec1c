/**
 * Internal. Reads the rules topic. Start at {@code RuleBook}, which reads it whole for runs and
 * queries. {@code RuleFollower} reads on from there for updates, and {@code RuleRejects} reports
 * the bad records, whether or not a run comes. {@code RuleRecords} parses a record for all of them.
 */
@NullMarked
package io.pivotstream.run.rules;

import org.jspecify.annotations.NullMarked;

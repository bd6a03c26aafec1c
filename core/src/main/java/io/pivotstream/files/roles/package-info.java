/**
 * Gives a table's columns their roles: the ids, their data sets, the verdict, the score, the
 * cluster. Start at {@link io.pivotstream.files.roles.Candidates}, which is the one rule. {@code
 * EdgeRoles} and {@code LabelRoles} apply it to a table, with the signs by which each role is
 * known.
 *
 * <p>Internal: its classes are public only for the rest of {@code files}.
 */
@NullMarked
package io.pivotstream.files.roles;

import org.jspecify.annotations.NullMarked;

/**
 * Gives a table's columns their roles: the ids, their data sets, the verdict, the score, the
 * cluster. Start at {@link io.pivotstream.files.roles.Choice}, which is the one rule. Each other
 * class lists the signs by which a role is known.
 *
 * <p>Internal: its classes are public only for the rest of {@code files}.
 */
@NullMarked
package io.pivotstream.files.roles;

import org.jspecify.annotations.NullMarked;

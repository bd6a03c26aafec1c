/** Internal. Makes, lists and withdraws rules. Start at {@code RuleRoutes}. */
@NullMarked
package io.pivotstream.http.rules;

import org.jspecify.annotations.NullMarked;

/** Internal. Starts runs and reports on them. Start at {@code RunRoutes}. */
@NullMarked
package io.pivotstream.http.runs;

import org.jspecify.annotations.NullMarked;

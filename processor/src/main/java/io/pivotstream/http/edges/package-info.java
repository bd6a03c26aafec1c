/** Internal. Takes edge changes over HTTP. Start at {@code EdgeRoutes}. */
@NullMarked
package io.pivotstream.http.edges;

import org.jspecify.annotations.NullMarked;

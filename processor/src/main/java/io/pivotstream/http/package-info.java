/** The HTTP API. Start at {@link io.pivotstream.http.ApiServer}, which lists the routes. */
@NullMarked
package io.pivotstream.http;

import org.jspecify.annotations.NullMarked;

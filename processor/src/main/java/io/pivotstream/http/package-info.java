/**
 * Internal. The HTTP API, the metrics and the inspector page. {@code Route} lists the routes, and
 * {@code ApiServer} says which class answers each.
 */
@NullMarked
package io.pivotstream.http;

import org.jspecify.annotations.NullMarked;

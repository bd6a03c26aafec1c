/**
 * Internal. What all routes share: access, parameters, bodies, answers and errors. Start at {@code
 * AccessControl}, which sees each request first.
 */
@NullMarked
package io.pivotstream.http.requests;

import org.jspecify.annotations.NullMarked;

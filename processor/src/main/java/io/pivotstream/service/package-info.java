/**
 * Puts an instance together, and is the library's way in. Start at {@link
 * io.pivotstream.service.Instance} to run one, or at {@link io.pivotstream.service.Pivotstream} to
 * add a graph to a Streams application of your own.
 */
@NullMarked
package io.pivotstream.service;

import org.jspecify.annotations.NullMarked;

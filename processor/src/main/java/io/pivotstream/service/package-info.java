/**
 * API. Puts an instance together. Start at {@link io.pivotstream.service.Instance} to run one, or
 * at {@link io.pivotstream.service.Pivotstream} to add a graph to a Streams application of your
 * own.
 */
@NullMarked
package io.pivotstream.service;

import org.jspecify.annotations.NullMarked;

/**
 * Arrays that may be far larger than the heap. Start at {@link
 * io.pivotstream.clustering.storage.Storage}.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package io.pivotstream.clustering.storage;

import org.jspecify.annotations.NullMarked;

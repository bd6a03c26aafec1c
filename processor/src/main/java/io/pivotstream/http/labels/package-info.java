/**
 * Answers a write with the labels that cover it. Start at {@link
 * io.pivotstream.http.labels.LabelWaiter}.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package io.pivotstream.http.labels;

import org.jspecify.annotations.NullMarked;

/** Internal. Answers a write with the labels that cover it. Start at {@code LabelWaiter}. */
@NullMarked
package io.pivotstream.http.labels;

import org.jspecify.annotations.NullMarked;

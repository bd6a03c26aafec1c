/**
 * The messages on a graph's topics, for programs that produce or consume them. Start at {@link
 * io.pivotstream.schemas.Topics}, which names the message that each topic carries.
 */
@NullMarked
package io.pivotstream.schemas;

import org.jspecify.annotations.NullMarked;

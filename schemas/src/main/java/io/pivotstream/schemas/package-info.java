/**
 * The messages on a graph's topics, for programs that produce or consume them. Start at {@link
 * io.pivotstream.schemas.Topics}, which names the message that each topic carries. {@link
 * io.pivotstream.schemas.MessageSerde} reads and writes them, and their JSON Schemas are resources
 * of this package, such as {@code edge.schema.json}.
 */
@NullMarked
package io.pivotstream.schemas;

import org.jspecify.annotations.NullMarked;

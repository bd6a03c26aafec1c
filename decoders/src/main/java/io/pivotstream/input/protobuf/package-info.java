/**
 * Internal. Reads Protobuf records. Start at {@link io.pivotstream.input.protobuf.ProtobufFormat}.
 */
@NullMarked
package io.pivotstream.input.protobuf;

import org.jspecify.annotations.NullMarked;

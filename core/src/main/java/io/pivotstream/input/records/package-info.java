/**
 * Internal. The first step of reading a record: from its bytes to the values of the few fields that
 * are wanted. Start at {@link io.pivotstream.input.records.RecordDecoder}. The decoders of Avro and
 * Protobuf are in the module {@code decoders}.
 */
@NullMarked
package io.pivotstream.input.records;

import org.jspecify.annotations.NullMarked;

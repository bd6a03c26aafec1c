/** Internal. Reads Avro records. Start at {@link io.pivotstream.input.avro.AvroFormat}. */
@NullMarked
package io.pivotstream.input.avro;

import org.jspecify.annotations.NullMarked;

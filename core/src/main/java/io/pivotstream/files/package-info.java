/**
 * Graph files in, labels out. Start at {@link io.pivotstream.files.GraphFile}. A file passes
 * through {@code FileBytes} (gzip), {@code Lines} (encoding, line ends) and the reader for its
 * format, which fills an {@code EdgeCollector}.
 */
@NullMarked
package io.pivotstream.files;

import org.jspecify.annotations.NullMarked;

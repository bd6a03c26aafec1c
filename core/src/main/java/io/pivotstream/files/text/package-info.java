/**
 * Turns a file's bytes into numbered lines, whatever its compression, encoding and line ends. Start
 * at {@link io.pivotstream.files.text.LineReader}.
 *
 * <p>Internal: its classes are public only for the rest of {@code files}.
 */
@NullMarked
package io.pivotstream.files.text;

import org.jspecify.annotations.NullMarked;

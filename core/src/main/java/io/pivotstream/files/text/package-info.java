/**
 * Opens a file, a folder of parts or a pipe, and turns its bytes into numbered lines, whatever
 * their compression, encoding and line ends. Start at {@link io.pivotstream.files.text.InputFiles}.
 *
 * <p>Internal: its classes are public only for the rest of {@code files}.
 */
@NullMarked
package io.pivotstream.files.text;

import org.jspecify.annotations.NullMarked;

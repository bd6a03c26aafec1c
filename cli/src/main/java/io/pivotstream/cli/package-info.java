/**
 * The command line, which is not part of the library's API. Start at {@link
 * io.pivotstream.cli.Main}; each command has a class of its name.
 */
@NullMarked
package io.pivotstream.cli;

import org.jspecify.annotations.NullMarked;

/** Internal. What a command prints, and how it ends. Start at {@code Terminal}. */
@NullMarked
package io.pivotstream.cli.console;

import org.jspecify.annotations.NullMarked;

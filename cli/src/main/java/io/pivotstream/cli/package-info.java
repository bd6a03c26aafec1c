/**
 * Internal. The command line. Start at {@code Main}. {@code RootCommand} lists the commands, each
 * of which has a class of its name in a package below.
 */
@NullMarked
package io.pivotstream.cli;

import org.jspecify.annotations.NullMarked;

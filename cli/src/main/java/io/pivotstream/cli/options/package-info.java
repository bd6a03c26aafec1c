/**
 * Internal. The options that commands share, and where their values come from. Start at {@code
 * RunOptions}, or at {@code FallbackSettings} for the environment and {@code --config}.
 */
@NullMarked
package io.pivotstream.cli.options;

import org.jspecify.annotations.NullMarked;

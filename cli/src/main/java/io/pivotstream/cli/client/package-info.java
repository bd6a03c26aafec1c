/**
 * Internal. The commands that talk to a graph which is being served. Start at {@code SendCommand}.
 */
@NullMarked
package io.pivotstream.cli.client;

import org.jspecify.annotations.NullMarked;

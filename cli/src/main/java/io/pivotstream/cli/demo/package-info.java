/** Internal. The demo and its generated graph. Start at {@code DemoCommand}. */
@NullMarked
package io.pivotstream.cli.demo;

import org.jspecify.annotations.NullMarked;

/**
 * Internal. The version byte of every stored value, and the records that pass from routers to
 * vertex tasks. Start at {@code Format}.
 */
@NullMarked
package io.pivotstream.topology.format;

import org.jspecify.annotations.NullMarked;

/**
 * Internal. The commands that run or administer a graph's service. Start at {@code ServeCommand}.
 */
@NullMarked
package io.pivotstream.cli.service;

import org.jspecify.annotations.NullMarked;
